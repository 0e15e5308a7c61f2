#include "direct_model.hpp"

namespace gdlz::kif {

DirectModel::DirectModel(std::unique_ptr<Vocabulary> vocabulary)
    : Model(vocabulary->formulas),
      vocabulary_(std::move(vocabulary)),
      program_(vocabulary_->program),
      prover_(vocabulary_->prover),
      terminal_(prover_.procedure_knowing(keyword::Terminal, 0)),
      legal_(prover_.procedure_knowing(keyword::Legal, 1)),
      next_(prover_.procedure_knowing(keyword::Next, 0)),
      goal_(prover_.procedure_knowing(keyword::Goal, 1)),
      initial_(state_of(prover_.ask(prover_.procedure_knowing(keyword::Init, 0), {}))) {}

void DirectModel::enter(View state) const {
  if (state == View(entered_)) return;
  while (atoms_.size() < vocabulary_->facts.size())
    atoms_.push_back(program_.atom(keyword::True, {vocabulary_->facts[atoms_.size()]}));
  const std::vector<std::size_t> slots = layout().true_props(state);
  std::vector<Term> atoms(slots.size());
  std::ranges::transform(slots, atoms.begin(), [&](std::size_t slot) { return atoms_[slot]; });
  prover_.set_state(std::move(atoms));
  entered_ = state.copy();
}

// The prover's order depends on the states that it has been in, so they are sorted.
std::vector<Term> DirectModel::values_for(View state, Procedure& procedure, Agent agent) const {
  enter(state);
  std::vector<Term> values = prover_.values(procedure, {&program_.roles[agent], 1});
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  return values;
}

State DirectModel::state_of(const Table& facts) const {
  State state;
  for (const Term fact : Cells(facts.row(0), facts.rows))
    Layout::set_prop(state, vocabulary_->slot_of(fact), true);
  return state;
}

bool DirectModel::terminal(View state) const {
  enter(state);
  return prover_.ask(terminal_, {}).rows > 0;
}

std::vector<std::string> DirectModel::goal_values(View state, Agent agent) const {
  std::vector<std::string> values;
  for (const Term goal : values_for(state, goal_, agent)) values.push_back(program_.terms.text(goal));
  if (values.empty() && vocabulary_->is_chance(agent)) values.emplace_back("0");
  return values;
}

bool DirectModel::wins(View state, Agent agent) const {
  return !vocabulary_->is_chance(agent) && std::ranges::count(goal_values(state, agent), "100") > 0;
}

Integer DirectModel::reward(View state, Agent agent) const {
  return circuit::sole_goal(*this, state, agent, goal_values(state, agent));
}

void DirectModel::legal(View state, Agent agent, ActionSet& actions) const {
  actions.clear();
  for (const Term action : values_for(state, legal_, agent)) actions.add(vocabulary_->symbol_of(action));
  vocabulary_->check_inputs(agent, actions);
}

State DirectModel::update(View state, View move) const {
  enter(state);
  std::vector<Term> moves;
  moves.reserve(agents());
  for (Agent agent = 0; agent < agents(); ++agent)
    moves.push_back(program_.atom(
        keyword::Does, {program_.roles[agent], vocabulary_->actions[layout().symbol(move, agent)]}));
  prover_.set_moves(std::move(moves));
  return state_of(prover_.ask(next_, {}));
}

}  // namespace gdlz::kif
