#include "gdlz/play/match/match.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

// The actions without parameters with which an agent waits, whatever they are called. In a sample of states,
// each is the only action of an agent while another has a choice, or else is never one of several.
std::set<std::size_t> passes_of(const Model& model) {
  std::set<std::size_t> passes;
  std::set<std::size_t> forced;
  std::set<std::size_t> chosen;
  const RowList sample = sample_states(model);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    std::vector<ActionSet> legal;
    for (Agent agent = 0; agent < model.agents() && !model.terminal(sample[i]); ++agent)
      legal.push_back(model.legal_actions(sample[i], agent));
    const bool has_choice = std::ranges::any_of(legal, [](const ActionSet& own) { return own.size() > 1; });
    for (const ActionSet& own : legal) {
      for (const ActionBox& box : own.boxes()) {
        if (own.size() > 1) chosen.insert(box.symbol);
        if (own.size() == 1 && words_of(box.str(model.signature())).size() == 1)
          (has_choice ? passes : forced).insert(box.symbol);
      }
    }
  }
  if (!chosen.empty()) std::ranges::set_difference(forced, chosen, std::inserter(passes, passes.end()));
  return passes;
}

}  // namespace

bool Match::has_human() const {
  return std::ranges::any_of(seats_, [](const auto& seat) { return seat == nullptr; });
}

// An agent is asked even for a forced action, unless that is waiting for another agent's turn.
bool Match::is_asked(View state, Agent agent) const {
  const ActionSet legal = model_.legal_actions(state, agent);
  if (legal.size() != 1) return true;

  // Whether the others have a choice may be a secret.
  for (Agent other = 0; other < model_.agents() && !model_.signature().hides_information; ++other) {
    if (model_.legal_actions(state, other).size() > 1) return false;
  }
  return !is_pass(legal.at(0).symbol);
}

bool Match::is_pass(std::size_t symbol) const {
  if (!passes_) passes_ = passes_of(model_);
  return passes_->contains(symbol);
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

Action Match::read_move(const SourcePtr& text, Agent agent, const TermValue& value_of) const try {
  return read_exactly(text, agent);
} catch (const Error& error) {
  const Signature& signature = model_.signature();
  const ActionSet legal = model_.legal_actions(path_.last_state(), agent);
  const std::vector<Action> meant = actions_spelt(signature, legal, text->text, value_of);
  if (meant.empty()) {
    Diagnostics diagnostics = error.diagnostics();
    if (name_length(text->text) == 0 && !text->text.starts_with('('))
      diagnostics[0] = {Severity::Error, {text, 0}, "this is not a legal move", ""};
    if (!diagnostics[0].hint.starts_with("did you mean"))
      diagnostics[0].hint = fmt::format("legal for {}: {}", signature.names[agent], legal.str(signature));
    throw Error(diagnostics);
  }
  if (!legal.contains(meant[0])) throw illegal_action(model_, agent, meant[0], legal, {text, 0});
  if (meant.size() == 1) return meant[0];
  std::vector<std::string> readings;
  for (const Action& action : meant) readings.push_back(action.str(signature));
  throw Error({text, 0}, fmt::format("this may be {}", fmt::join(readings, " or ")));
}

Action Match::read_exactly(const SourcePtr& text, Agent agent) const {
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
