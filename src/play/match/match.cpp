#include "gdlz/play/match/match.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/model/trial.hpp"

namespace gdlz {

namespace {

// A fault in the match's own state is told with its moves. One that a player meets further on comes with its
// own.
void at_the_end_of(const Path& path, const std::function<void()>& work) try {
  work();
} catch (const Error& error) {
  throw path.locate(error);
}

}  // namespace

bool Match::has_human() const {
  return std::ranges::any_of(seats_, [](const auto& seat) { return seat == nullptr; });
}

// An agent is asked even for a forced action, unless that is waiting for another agent's turn.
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

std::vector<Agent> Match::humans_asked_in(View state) const {
  std::vector<Agent> asked;
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (!seats_[agent] && is_asked(state, agent)) asked.push_back(agent);
  }
  return asked;
}

std::vector<Agent> Match::humans_to_ask() const {
  at_the_end_of(path_, [&] { require_playable(model_, path_.last_state()); });
  return humans_asked_in(path_.last_state());
}

Action Match::read_move(const SourcePtr& text, Agent agent) const {
  const std::vector<WrittenAction> written = read_actions(model_, text);
  const bool is_joint = written.size() == model_.agents() && text->text.find(';') == std::string::npos;
  if (written.size() != 1 && !is_joint) throw Error({text, 0}, "type one action at a time");
  const WrittenAction& own = written[is_joint ? agent : 0];
  if (own.agent.value_or(agent) != agent)
    throw Error({text, 0}, fmt::format("it is {} who is asked", model_.signature().names[agent]));
  const ActionSet legal = model_.legal_actions(path_.last_state(), agent);
  if (!legal.contains(own.action)) throw illegal_action(model_, agent, own.action, legal, {text, 0});
  return own.action;
}

std::map<Agent, Decision> Match::advance(const std::map<Agent, Action>& typed, double seconds_to_think) {
  std::map<Agent, Decision> decisions;
  Move move = model_.layout().blank_move();
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    const ActionSet legal = model_.legal_actions(path_.last_state(), agent);
    Action action = typed.contains(agent) ? typed.at(agent) : legal.at(0);
    if (seats_[agent] && is_asked(path_.last_state(), agent)) {
      decisions[agent] = legal.size() == 1 ? Decision{action, "the only legal action"}
                                           : seats_[agent]->choose(path_, agent, seconds_to_think);
      action = decisions[agent].action;
    }
    model_.layout().set_action(move, agent, action);
  }
  at_the_end_of(path_, [&] {
    path_.play(move);
    if (path_.complete()) require_playable(model_, path_.last_state());
  });
  return decisions;
}

bool Match::undo() {
  for (std::size_t stage = path_.length(); stage-- > 0;) {
    if (humans_asked_in(path_.state(stage)).empty()) continue;
    path_.truncate(stage);
    return true;
  }
  return false;
}

}  // namespace gdlz
