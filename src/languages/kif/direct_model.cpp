#include "direct_model.hpp"

namespace gdlz::kif {

DirectModel::DirectModel(std::unique_ptr<Vocabulary> vocabulary)
    : Model(vocabulary->formulas),
      vocabulary_(std::move(vocabulary)),
      program_(vocabulary_->program),
      initial_(state_of(ask({}, keyword::Init, {wildcard}))) {}

void DirectModel::enter(View state) const {
  if (state == View(entered_)) return;
  std::vector<Term> atoms;
  for (const std::size_t slot : layout().true_props(state))
    atoms.push_back(program_.atom(keyword::True, {vocabulary_->facts[slot]}));
  vocabulary_->prover.set_state(atoms);
  entered_ = state.copy();
}

const std::vector<Term>& DirectModel::ask(View state, RelationId relation, const TermList& arguments) const {
  enter(state);
  return vocabulary_->prover.ask(relation, program_.atom(relation, arguments));
}

State DirectModel::state_of(const std::vector<Term>& atoms) const {
  State state;
  for (const Term atom : atoms)
    Layout::set_prop(state, vocabulary_->slot_of(program_.terms.argument(atom, 0)), true);
  return state;
}

std::vector<std::string> DirectModel::goal_values(View state, Agent agent) const {
  std::vector<std::string> values;
  for (const Term goal : ask(state, keyword::Goal, {program_.roles[agent], wildcard}))
    values.push_back(program_.terms.text(program_.terms.argument(goal, 1)));
  if (values.empty() && vocabulary_->is_chance(agent)) values.emplace_back("0");
  return values;
}

bool DirectModel::wins(View state, Agent agent) const {
  return !vocabulary_->is_chance(agent) &&
         !ask(state, keyword::Goal, {program_.roles[agent], program_.terms.constant("100")}).empty();
}

Integer DirectModel::reward(View state, Agent agent) const {
  return circuit::sole_goal(*this, state, agent, goal_values(state, agent));
}

void DirectModel::legal(View state, Agent agent, ActionSet& actions) const {
  actions.clear();
  for (const Term atom : ask(state, keyword::Legal, {program_.roles[agent], wildcard}))
    actions.add(vocabulary_->symbol_of(program_.terms.argument(atom, 1)));
  vocabulary_->check_inputs(agent, actions);
}

State DirectModel::update(View state, View move) const {
  enter(state);
  std::vector<Term> moves;
  moves.reserve(agents());
  for (Agent agent = 0; agent < agents(); ++agent)
    moves.push_back(program_.atom(
        keyword::Does, {program_.roles[agent], vocabulary_->actions[layout().symbol(move, agent)]}));
  vocabulary_->prover.set_moves(moves);
  return state_of(ask(state, keyword::Next, {wildcard}));
}

}  // namespace gdlz::kif
