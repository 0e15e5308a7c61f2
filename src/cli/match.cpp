#include "match.hpp"

#include "display.hpp"
#include "explaining.hpp"
#include "gdlz/check/strategies.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

constexpr const char* help =
    R"(Type an action, with one value where the legal ones show a range, or one of these:
  hint           what the computer would play
  undo           take back your last move
  check FORMULA  check a formula on the match so far
  save FILE      write the moves so far; 'play --path FILE' goes on from them
  show           the state and the legal actions
  quit           leave the match
)";

}  // namespace

void Match::tell(const std::string& text) const {
  settings_.output_is_json ? write_error(text) : write_output(text);
}

// A match without a move does not replace an earlier one.
void Match::save() {
  std::error_code ignored;
  if (!settings_.save ||
      (path_.length() == 0 && !has_saved_ && std::filesystem::exists(*settings_.save, ignored)))
    return;
  save_path(*settings_.save, path_);
  has_saved_ = true;
}

bool Match::has_human() const {
  return !std::ranges::all_of(seats_, [](const auto& seat) { return seat != nullptr; });
}

bool Match::human_chooses(View state) const {
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (!seats_[agent] && is_asked(state, agent)) return true;
  }
  return false;
}

// A human is asked even for a forced action, unless that is waiting for another agent's turn.
bool Match::is_asked(View state, Agent agent) const {
  const ActionSet legal = model_.legal_actions(state, agent);
  if (legal.size() != 1) return true;
  const std::string action = legal.at(0).str(model_.signature());
  if (action == "noop" || action == "wait" || action == "pass") return false;
  for (Agent other = 0; other < model_.agents(); ++other) {
    if (model_.legal_actions(state, other).size() > 1) return false;
  }
  return true;
}

const Path& Match::run() {
  try {
    while (!path_.complete() && !interruption() && play_turn() != Turn::Left) {
    }
    if (path_.complete() && (has_human() || !settings_.output_is_json)) {
      tell(fmt::format("\n{}The game is over: {}.\n", show_state(model_, path_.last_state()),
                       show_outcome(model_, path_.last_state())));
    }
  } catch (const Error& error) {
    save();
    throw path_.locate(error);
  } catch (...) {
    save();
    throw;
  }
  if (!path_.complete()) tell(fmt::format("The match stopped after {}.\n", counted(path_.length(), "move")));
  save();
  return path_;
}

Match::Turn Match::play_turn() {
  const View state = path_.last_state();
  std::vector<ActionSet> legal;
  std::vector<Action> actions;
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    legal.push_back(model_.legal_actions(state, agent));
    if (legal.back().empty()) throw no_legal_action(model_, state, agent);
    actions.push_back(legal.back().at(0));
  }
  if (human_chooses(state)) tell(fmt::format("\nstage {}\n{}", path_.length(), show_state(model_, state)));
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (seats_[agent] || !is_asked(state, agent)) continue;
    if (const Turn turn = ask(agent, legal[agent], actions[agent]); turn != Turn::Played) return turn;
  }

  // The computer's choices are shown only once all are made, since moves may be simultaneous.
  std::string news;
  Move move = model_.layout().blank_move();
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (seats_[agent] && is_asked(state, agent)) {
      const Decision decision = legal[agent].size() == 1
                                    ? Decision{actions[agent], "the only legal action"}
                                    : seats_[agent]->choose(path_, agent, settings_.think);
      actions[agent] = decision.action;
      news += fmt::format("{} plays {} ({})\n", model_.signature().names[agent],
                          decision.action.str(model_.signature()), decision.basis);
    }
    model_.layout().set_action(move, agent, actions[agent]);
  }
  path_.play(move);
  if (has_human() || !settings_.output_is_json) tell(news);
  return Turn::Played;
}

Match::Turn Match::ask(Agent agent, const ActionSet& legal, Action& action) {
  constexpr std::size_t most_boxes = 200;
  if (path_.length() > 0) save();
  tell(fmt::format("  legal: {}\n", legal.str(model_.signature(), most_boxes)));
  if (!std::exchange(has_asked_, true))
    tell(fmt::format("Type a move such as {}, or 'help'.\n", legal.at(0).str(model_.signature())));
  while (const std::optional<std::string> line = prompt_.ask(model_.signature().names[agent] + "> ")) {
    try {
      if (const std::optional<Turn> turn = obey(*line, agent, legal, action)) return *turn;
    } catch (const Error& error) {
      report(error.diagnostics());
    } catch (const LimitReached& limit) {
      tell(fmt::format("unknown: {}\n", limit.what()));
    }
  }
  return Turn::Left;
}

std::optional<Match::Turn> Match::obey(const std::string& line, Agent agent, const ActionSet& legal,
                                       Action& action) {
  const std::string word = line.substr(0, line.find(' '));
  const std::string rest = line.substr(std::min(line.size(), line.find_first_not_of(' ', word.size())));
  if (line.empty() || line.starts_with('#')) return {};
  // A game may have an action called `check` or `quit`.
  const std::optional<std::size_t> symbol = model_.signature().find_action(line);
  const std::string command = symbol && legal.contains({*symbol, {}}) ? "" : word;
  if (command == "quit" || command == "exit") return Turn::Left;
  if (command == "undo") {
    if (undo()) return Turn::Undone;
    tell("There is no move of yours to take back.\n");
  } else if (command == "help" || command == "?") {
    tell(help);
  } else if (command == "show") {
    tell(show_state(model_, path_.last_state()) + show_legal(model_, path_.last_state()));
  } else if (command == "hint") {
    if (!adviser_) adviser_ = solver_player(model_, settings_.hints);
    const Decision advice = adviser_->choose(path_, agent, settings_.think);
    tell(fmt::format("Try {} ({}).\n", advice.action.str(model_.signature()), advice.basis));
  } else if (command == "check") {
    check(rest);
  } else if (command == "save") {
    const std::string file = rest.empty() ? settings_.save.value_or("") : rest;
    if (file.empty()) throw Error({}, "'save' needs a file", "as in: save match.path");
    save_path(file, path_);
    tell(fmt::format("Saved {} to {}.\n", counted(path_.length(), "move"), file));
  } else {
    action = read_move(line, agent, legal);
    return Turn::Played;
  }
  return {};
}

Action Match::read_move(const std::string& line, Agent agent, const ActionSet& legal) const {
  const SourcePtr source = make_source("<input>", line);
  const std::vector<WrittenAction> written = read_actions(model_, source);
  const bool is_joint = written.size() == model_.agents() && line.find(';') == std::string::npos;
  if (written.size() != 1 && !is_joint) throw Error({source, 0}, "type one action at a time");
  const WrittenAction& own = written[is_joint ? agent : 0];
  if (own.agent.value_or(agent) != agent)
    throw Error({source, 0}, fmt::format("it is {} who is asked", model_.signature().names[agent]));
  if (!legal.contains(own.action)) throw illegal_action(model_, agent, own.action, legal, {source, 0});
  return own.action;
}

bool Match::undo() {
  for (std::size_t stage = path_.length(); stage-- > 0;) {
    if (!human_chooses(path_.state(stage))) continue;
    path_.truncate(stage);
    return true;
  }
  return false;
}

void Match::check(const std::string& text) {
  Expr formula = read_formula(game_, text);
  const Stages stages = check_path(path_, formula, strategy_oracle(model_, settings_.search));
  tell(fmt::format("{} now; over the match so far it {}\n", stages[path_.length()] ? "true" : "false",
                   show_truth(stages)));
}

}  // namespace gdlz::cli
