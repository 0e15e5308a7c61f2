// Positions for any model, through its engine.

#include "gdlz/kernel/model/engine.hpp"
#include "positions.hpp"

namespace gdlz::duel {

namespace {

// A node's state is its length, its words and then zeros.
class PlainPositions final : public Positions {
 public:
  PlainPositions(const Model& model, Outcomes& outcomes, std::size_t width)
      : model_(model), outcomes_(outcomes), width_(width), engine_(model.engine()) {}

  void load(View state, Nodes& root) override {
    states_.truncate(0);
    states_.push_back(state);
    describe(root);
  }

  void expand(const Node& node, Nodes& children) override {
    constexpr std::uint64_t most_moves = 20'000;
    if (node.replies > most_moves) throw Unsuited("a position has too many moves");
    states_.truncate(0);
    states_.push_back(view_of(node));
    ask(most_moves);
    states_.truncate(0);
    for (const Expansion::Run& run : expansion_.runs) {
      states_.push_back(expansion_.rows[run.row]);
      for (std::uint64_t i = 1; i < run.count; ++i) states_.push_back(expansion_.state_in(run, i));
    }
    describe(children);
  }

  State state_of(const Node& node) const override { return view_of(node).copy(); }

 private:
  static View view_of(const Node& node) {
    return {reinterpret_cast<const Word*>(node.state + 1), node.state[0]};
  }

  void ask(std::uint64_t most_moves) {
    expansion_.most_moves = most_moves;
    try {
      engine_->expand(states_, expansion_);
    } catch (const Error&) {
      for (std::size_t i = 0; i < states_.size(); ++i) ask_alone(states_[i]);
      throw;
    }
  }

  void ask_alone(View state) try {
    RowList alone;
    alone.push_back(state);
    engine_->expand(alone, expansion_);
  } catch (const Error& error) {
    throw RuleFault(error, state.copy());
  }

  void describe(Nodes& found) {
    ask(0);
    found.make_room(states_.size(), width_);
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const View state = states_[i];
      if (state.size() >= width_) throw TooDeep();
      Bits* words = found.words.data() + i * width_;
      words[0] = state.size();
      std::fill(std::copy(state.begin(), state.end(), words + 1), words + width_, 0);
      Node& node = found.nodes[i] = {.state = words, .key = words, .hash = hash_of_key(words, width_)};
      node.is_decided = expansion_.sources[i].terminal;
      if (node.is_decided) {
        node.score = score_of(state);
        continue;
      }
      const auto counts = std::span(expansion_.choices).subspan(i * model_.agents(), model_.agents());
      for (Agent agent = 0; agent < counts.size(); ++agent) {
        if (counts[agent] == 0) throw RuleFault(no_legal_action(model_, state, agent), state.copy());
      }
      node.mover = mover_among(counts, 0);
      node.replies = static_cast<std::uint32_t>(std::min<std::uint64_t>(counts[node.mover], UINT32_MAX));
    }
  }

  Score score_of(View state) try {
    const Outcome outcome{model_.rewards(state), model_.winners(state)};
    const auto known = scores_.find(outcome);
    return known != scores_.end() ? known->second : scores_[outcome] = outcomes_.score_of(outcome);
  } catch (const Error& error) {
    throw RuleFault(error, state.copy());
  }

  const Model& model_;
  Outcomes& outcomes_;
  std::size_t width_;
  std::unique_ptr<Engine> engine_;
  RowList states_;
  Expansion expansion_;
  std::map<Outcome, Score> scores_;
};

class PlainBoard final : public Board {
 public:
  PlainBoard(const Model& model, View start, Outcomes& outcomes) : model_(model), outcomes_(outcomes) {
    // A game that meets its propositions as it runs has states that grow, and so has one with huge integers.
    const bool is_fixed = model.rules() != nullptr && start.size() == model.layout().state_width();
    constexpr std::size_t room_to_grow = 8;
    width = 1 + (is_fixed ? start.size() : 2 * start.size() + room_to_grow);
  }

  std::unique_ptr<Positions> positions() const override {
    return std::make_unique<PlainPositions>(model_, outcomes_, width);
  }

 private:
  const Model& model_;
  Outcomes& outcomes_;
};

}  // namespace

std::unique_ptr<Board> plain_board(const Model& model, View start, Outcomes& outcomes) {
  return std::make_unique<PlainBoard>(model, start, outcomes);
}

}  // namespace gdlz::duel
