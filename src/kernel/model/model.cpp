#include "gdlz/kernel/model/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

std::unique_ptr<Engine> Model::engine() const { return std::make_unique<Engine>(*this); }

Predicate Model::predicate(Expr formula) const {
  return [this, formula](const Step& step) { return Evaluator(*this, step).truth(formula); };
}

ActionSet Model::legal_actions(View state, Agent agent) const {
  ActionSet actions;
  legal(state, agent, actions);
  return actions;
}

std::vector<Agent> Model::winners(View state) const {
  std::vector<Agent> all;
  for (Agent agent = 0; agent < agents(); ++agent) {
    if (wins(state, agent)) all.push_back(agent);
  }
  return all;
}

std::vector<Integer> Model::rewards(View state) const {
  std::vector<Integer> all;
  all.reserve(agents());
  for (Agent agent = 0; agent < agents(); ++agent) all.push_back(reward(state, agent));
  return all;
}

Action Model::action_of(View move, Agent agent) const {
  Action action{layout_.symbol(move, agent), {}};
  for (std::size_t i = 0; i < signature().actions[action.symbol].parameters.size(); ++i) {
    action.arguments.push_back(layout_.argument(move, agent, i));
  }
  return action;
}

Move Model::move_number(View state, Integer number) const {
  Move move = layout_.blank_move();
  for (Agent agent = agents(); agent-- > 0;) {
    const ActionSet actions = legal_actions(state, agent);
    layout_.set_action(move, agent, actions.at(number % actions.size()));
    number = number / actions.size();
  }
  return move;
}

std::string Model::state_text(View state) const {
  std::vector<std::string> parts;
  for (const std::size_t slot : layout_.true_props(state)) parts.push_back(signature().prop_name(slot));
  for (std::size_t slot = 0; slot < layout_.vars; ++slot) {
    parts.push_back(fmt::format("{} = {}", signature().var_name(slot), layout_.var(state, slot).str()));
  }
  return parts.empty() ? "(nothing is true)" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string Model::move_text(View move) const {
  std::string text;
  for (Agent agent = 0; agent < agents(); ++agent) {
    text += (agent == 0 ? "" : ", ") + action_of(move, agent).str(signature());
  }
  return text;
}

void require_open_information(const Model& model) {
  if (!model.signature().hides_information) return;
  throw Error({}, "solving needs a game without hidden information, and this one has rules for 'sees'",
              "its answer would let each agent act on what it cannot know");
}

Error no_legal_action(const Model& model, View state, Agent agent) {
  return Error(fmt::format("{} has no legal action, though the game has not ended",
                           model.signature().names[agent]))
      .with_note({}, "the state is " + model.state_text(state));
}

}  // namespace gdlz
