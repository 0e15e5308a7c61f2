#include "dialogue.hpp"

#include "display.hpp"
#include "explaining.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/play/match/board.hpp"
#include "output.hpp"
#include "prompt.hpp"

namespace gdlz::cli {

namespace {

constexpr const char* help =
    R"(Type an action, with one value where the legal ones show a range. Brackets and commas are optional, and so
is its name if the parameters tell it. Tab completes it. Or type one of these:
  hint           what the computer would play
  undo           take back your last move
  check FORMULA  check a formula on the match so far
  save FILE      write the moves so far; 'play --path FILE' goes on from them
  show           the state and the legal actions
  quit           leave the match
)";

class Dialogue {
 public:
  Dialogue(Game& game, Match& match, const DialogueSettings& settings)
      : game_(game), model_(game.model()), match_(match), path_(match.path()), settings_(settings) {}

  void run() {
    for (std::size_t stage = 0; stage < path_.length() && keeps_secrets(); ++stage) tell_humans_of(stage);
    try {
      while (!path_.complete() && !interruption() && play_turn() != Turn::Left) {
      }
      if (path_.complete() && is_watched())
        tell(fmt::format("\n{}The game is over: {}.\n", state_text(),
                         show_outcome(model_, path_.last_state())));
    } catch (...) {
      save();
      throw;
    }
    if (!path_.complete())
      tell(fmt::format("The match stopped after {}.\n", counted(path_.length(), "move")));
    save();
  }

 private:
  enum class Turn : std::uint8_t { Played, Undone, Left };

  bool is_watched() const { return match_.has_human() || !settings_.output_is_json; }
  void tell(const std::string& text) const {
    settings_.output_is_json ? write_error(text) : write_output(text);
  }

  // A match of computers alone has no secrets from those who watch it.
  bool keeps_secrets() const { return model_.signature().hides_information && match_.has_human(); }

  void tell_of(std::size_t stage, Agent agent) const {
    tell(fmt::format("stage {}: {} played {}; {}\n", stage, model_.signature().names[agent],
                     model_.action_of(path_.move(stage), agent).str(model_.signature()),
                     show_percepts(path_, stage, agent)));
  }
  void tell_humans_of(std::size_t stage) const {
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      if (match_.is_human(agent)) tell_of(stage, agent);
    }
  }

  void show(Agent agent, const ActionSet& legal) {
    if (!keeps_secrets()) return tell(state_text() + show_legal(model_, path_.last_state()));
    for (std::size_t stage = 0; stage < path_.length(); ++stage) tell_of(stage, agent);
    tell(fmt::format("  legal: {}\n", legal.str(model_.signature())));
  }

  std::string state_text() {
    if (keeps_secrets()) return "";
    if (!heaps_) heaps_ = heaps_of(model_);
    return show_state(model_, path_.last_state(), *heaps_);
  }

  std::optional<Integer> value_of(const std::string& text) const try {
    Expr term = Simplifier(model_.formulas()).simplify(game_.read_term(make_source("", text)));
    return term->has(uses::path) ? std::nullopt
                                 : std::optional(Evaluator(model_, {path_.last_state()}).value(term));
  } catch (const Error&) {
    return {};
  }

  // A match without a move does not replace an earlier one.
  void save() {
    std::error_code ignored;
    if (!settings_.save ||
        (path_.length() == 0 && !has_saved_ && std::filesystem::exists(*settings_.save, ignored)))
      return;
    save_path(*settings_.save, path_);
    has_saved_ = true;
  }

  Turn play_turn() {
    const std::vector<Agent> asked = match_.humans_to_ask();
    if (!asked.empty()) tell(fmt::format("\nstage {}\n{}", path_.length(), state_text()));
    std::map<Agent, Action> typed;
    for (const Agent agent : asked) {
      if (const Turn turn = ask(agent, typed[agent]); turn != Turn::Played) return turn;
    }
    // The computer's choices are shown only once all are made, since moves may be simultaneous.
    for (const auto& [agent, decision] : match_.advance(typed, settings_.think)) {
      if (is_watched() && !keeps_secrets())
        tell(fmt::format("{} plays {} ({})\n", model_.signature().names[agent],
                         decision.action.str(model_.signature()), decision.basis));
    }
    if (keeps_secrets()) tell_humans_of(path_.length() - 1);
    return Turn::Played;
  }

  Turn ask(Agent agent, Action& action) {
    constexpr std::size_t most_boxes = 200;
    if (path_.length() > 0) save();
    const ActionSet legal = model_.legal_actions(path_.last_state(), agent);
    tell(fmt::format("  legal: {}\n", legal.str(model_.signature(), most_boxes)));
    if (!std::exchange(has_asked_, true))
      tell(fmt::format("Type a move such as {}, or 'help'.\n", legal.at(0).str(model_.signature())));
    const auto complete = [&](const std::string& typed) {
      std::vector<std::string> offers = completions_of(model_.signature(), legal, typed);
      for (const std::string command : {"hint", "undo", "check ", "save ", "show", "help", "quit"}) {
        if (!typed.empty() && command.starts_with(typed)) offers.push_back(command);
      }
      return offers;
    };
    while (const std::optional<std::string> line =
               prompt_.ask(model_.signature().names[agent] + "> ", complete)) {
      try {
        if (const std::optional<Turn> turn = obey(*line, agent, legal, action)) return *turn;
      } catch (const Error& error) {
        report(error.diagnostics());
      } catch (const LimitReached& limit) {
        tell(fmt::format("unknown: {}\n", limit.what()));
      } catch (const MemoryCapReached& limit) {
        tell(fmt::format("unknown: {}\n", limit.what()));
      }
    }
    return Turn::Left;
  }

  // Nothing if the human is to be asked again.
  std::optional<Turn> obey(const std::string& line, Agent agent, const ActionSet& legal, Action& action) {
    const std::string word = line.substr(0, line.find(' '));
    const std::string rest = trimmed(line.substr(word.size()));
    if (line.empty() || line.starts_with('#')) return {};
    // A game may have an action called `check` or `quit`.
    const TermValue value = [this](const std::string& text) { return value_of(text); };
    const std::vector<Action> meant = actions_spelt(model_.signature(), legal, line, value);
    const bool is_action = !meant.empty() && words_of(meant[0].str(model_.signature()))[0] == word &&
                           (legal.contains(meant[0]) || word == "show");
    const std::string command = is_action ? "" : word;
    if (command == "quit" || command == "exit") return Turn::Left;
    if (keeps_secrets() && (command == "undo" || command == "check"))
      throw Error(fmt::format("'{}' would give away what this game hides", command));
    if (command == "undo") {
      if (match_.undo()) return Turn::Undone;
      tell("There is no move of yours to take back.\n");
    } else if (command == "help" || command == "?") {
      tell(help);
    } else if (command == "show") {
      show(agent, legal);
    } else if (command == "hint") {
      if (!adviser_) adviser_ = solver_player(model_, settings_.hints);
      const Decision advice = adviser_->choose(path_, agent, settings_.think);
      tell(fmt::format("Try {} ({}).\n", advice.action.str(model_.signature()), advice.basis));
    } else if (command == "check") {
      const Stages stages =
          check_path(path_, read_formula(game_, rest), strategy_oracle(model_, settings_.search));
      tell(fmt::format("{} now; over the match so far it {}\n", stages[path_.length()] ? "true" : "false",
                       show_truth(path_, stages)));
    } else if (command == "save") {
      const std::string file = rest.empty() ? settings_.save.value_or("") : rest;
      if (file.empty()) throw Error({}, "'save' needs a file", "as in: save match.path");
      save_path(file, path_);
      tell(fmt::format("Saved {} to {}.\n", counted(path_.length(), "move"), file));
    } else {
      action = match_.read_move(make_source("<input>", line), agent, value);
      return Turn::Played;
    }
    return {};
  }

  Game& game_;
  const Model& model_;
  Match& match_;
  const Path& path_;
  const DialogueSettings& settings_;
  std::unique_ptr<Player> adviser_;
  Prompt prompt_;
  std::optional<std::set<std::size_t>> heaps_;
  bool has_asked_ = false;
  bool has_saved_ = false;
};

}  // namespace

void play_at_terminal(Game& game, Match& match, const DialogueSettings& settings) {
  Dialogue(game, match, settings).run();
}

}  // namespace gdlz::cli
