// Turns the actions of each line into a joint action, filling in the agents who were left out.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/model/path.hpp"
#include "path_grammar.hpp"

namespace gdlz {
namespace {

Place place_of(const SourcePtr& source, std::string_view text) {
  return {source, static_cast<std::size_t>(text.data() - source->text.data())};
}

class PathReader {
 public:
  PathReader(const Model& model, SourcePtr source)
      : model_(model), source_(std::move(source)), path_(model), legal_(model.agents()) {}

  Path read() {
    for_each_joint_action(source_, [this](std::span<const std::string_view> texts) { play(texts); });
    return std::move(path_);
  }

 private:
  void play(std::span<const std::string_view> texts) {
    texts_ = texts;
    written_.clear();
    for (const std::string_view text : texts)
      written_.push_back(model_.read_action(text, place_of(source_, text)));
    if (texts.size() > model_.agents()) {
      throw Error(place(model_.agents()),
                  fmt::format("{} in one move, but the game has {}", counted(texts.size(), "action"),
                              counted(model_.agents(), "agent")),
                  "put ';' or a line break between moves");
    }
    if (in_game([&] { return look_at(path_.last_state()); })) {
      throw Error(place(0), fmt::format("the game ended after {}", counted(path_.length(), "move")));
    }
    const Move move = joint_action();
    in_game([&] { path_.play(move); });
  }

  // A fault in the rules is told with the move at which it was met.
  template <class Work>
  std::invoke_result_t<Work> in_game(Work work) {
    try {
      return work();
    } catch (const Error& error) {
      throw error.with_note(place(0), fmt::format("this was met at stage {}, on this move", path_.length()));
    }
  }

  // True if the game has ended.
  bool look_at(View state) {
    if (model_.terminal(state)) return true;
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      model_.legal(state, agent, legal_[agent]);
      if (legal_[agent].empty()) throw no_legal_action(model_, state, agent);
    }
    return false;
  }

  Place place(std::size_t action) const { return place_of(source_, texts_[action]); }

  bool fits(std::size_t action, Agent agent) const {
    return written_[action].agent.value_or(agent) == agent && legal_[agent].contains(written_[action].action);
  }

  Move joint_action() {
    // can_finish(action, agent): the actions from that one on can be those of the agents from that one on.
    const std::size_t agents = model_.agents();
    const std::size_t given = written_.size();
    table_.assign((given + 1) * (agents + 1), 0);
    const auto can_finish = [&](std::size_t action, Agent agent) -> char& {
      return table_[action * (agents + 1) + agent];
    };
    const auto can_take = [&](std::size_t action, Agent agent) {
      return action < given && can_finish(action + 1, agent + 1) != 0 && fits(action, agent);
    };
    const auto can_skip = [&](std::size_t action, Agent agent) {
      return legal_[agent].size() == 1 && can_finish(action, agent + 1) != 0;
    };
    can_finish(given, agents) = 1;
    for (Agent agent = agents; agent-- > 0;) {
      for (std::size_t action = 0; action <= given; ++action) {
        can_finish(action, agent) = static_cast<char>(can_take(action, agent) || can_skip(action, agent));
      }
    }
    if (can_finish(0, 0) == 0) {
      throw refusal().with_note({}, fmt::format("this is stage {}, where the state is {}", path_.length(),
                                                model_.state_text(path_.last_state())));
    }
    const auto reading = [&](bool as_early_as_can_be) {
      Move move = model_.layout().blank_move();
      for (std::size_t agent = 0, action = 0; agent < agents; ++agent) {
        const bool takes = as_early_as_can_be ? can_take(action, agent) : !can_skip(action, agent);
        model_.layout().set_action(move, agent, takes ? written_[action++].action : legal_[agent].at(0));
      }
      return move;
    };
    Move move = reading(true);
    if (given > 1 && given < agents && move != reading(false)) {
      throw Error(place(0),
                  fmt::format("this move can be read as '{}' or as '{}'", model_.move_text(move),
                              model_.move_text(reading(false))),
                  "write an action for every agent");
    }
    return move;
  }

  // Whose actions a move that fits nobody was meant to list: those who have a choice. If that does not add
  // up, each action belongs to the agent that it names, or to the only one who can play an action of its
  // name.
  std::vector<Agent> agents_meant() const {
    std::vector<Agent> choosers;
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      if (written_.size() == model_.agents() || legal_[agent].size() > 1) choosers.push_back(agent);
    }
    if (choosers.size() >= written_.size()) return choosers;
    const auto name_of = [&](std::size_t symbol) {
      const std::string& name = model_.signature().actions[symbol].name;
      return name.substr(0, name.find_first_of(" (", 1));  // a GDL action is called by its whole term
    };
    std::vector<Agent> owners;
    for (const WrittenAction& written : written_) {
      std::vector<Agent> able;
      for (Agent agent = 0; agent < model_.agents(); ++agent) {
        const auto is_alike = [&](const ActionBox& box) {
          return name_of(box.symbol) == name_of(written.action.symbol);
        };
        if (written.agent ? written.agent == agent : std::ranges::any_of(legal_[agent].boxes(), is_alike))
          able.push_back(agent);
      }
      if (able.size() != 1) return choosers;
      owners.push_back(able[0]);
    }
    return owners;
  }

  Error refusal() const {
    const std::vector<Agent> meant = agents_meant();
    const std::vector<std::string>& names = model_.signature().names;
    for (std::size_t i = 0; i < written_.size() && meant.size() == written_.size(); ++i) {
      const Agent agent = meant[i];
      if (fits(i, agent)) continue;
      if (const Agent named = written_[i].agent.value_or(agent); named != agent) {
        return {place(i),
                fmt::format("an action of {} belongs here, not one of {}", names[agent], names[named])};
      }
      return illegal_action(model_, agent, written_[i].action, legal_[agent], place(i));
    }
    std::vector<std::string> choices;
    choices.reserve(model_.agents());
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      choices.push_back(fmt::format("legal for {}: {}", names[agent], legal_[agent].str(model_.signature())));
    }
    const std::string cause =
        meant.size() > written_.size()
            ? fmt::format("{} have a choice here, but this move has {}", counted(meant.size(), "agent"),
                          counted(written_.size(), "action"))
            : "this move is not legal";
    return {place(0), cause, fmt::format("{}", fmt::join(choices, "; "))};
  }

  const Model& model_;
  SourcePtr source_;
  Path path_;
  std::vector<ActionSet> legal_;
  std::span<const std::string_view> texts_;
  std::vector<WrittenAction> written_;
  std::vector<char> table_;
};

}  // namespace

Path read_path(const Model& model, const SourcePtr& source) { return PathReader(model, source).read(); }

std::vector<WrittenAction> read_actions(const Model& model, const SourcePtr& source) {
  std::vector<WrittenAction> actions;
  for_each_joint_action(source, [&](std::span<const std::string_view> texts) {
    for (const std::string_view text : texts)
      actions.push_back(model.read_action(text, place_of(source, text)));
  });
  return actions;
}

Error illegal_action(const Model& model, Agent agent, const Action& action, const ActionSet& legal,
                     Place place) {
  const Signature& signature = model.signature();
  return {std::move(place),
          fmt::format("{} is not legal for {} here", action.str(signature), signature.names[agent]),
          fmt::format("legal for {}: {}", signature.names[agent], legal.str(signature))};
}

}  // namespace gdlz
