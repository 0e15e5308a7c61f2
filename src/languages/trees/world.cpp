#include "world.hpp"

#include <fmt/format.h>

#include "instances.hpp"

namespace gdlz::trees {

World::World(std::shared_ptr<Formulas> formulas, std::vector<GroundAction> actions, const Amounts& start)
    : Model(std::move(formulas)), actions_(std::move(actions)), initial_(layout().state_width(), 0) {
  actions_.emplace_back();
  trade(initial_, {}, start);
}

std::optional<std::size_t> World::first_lacking(View state, const Amounts& needs) const {
  for (const auto& [atom, wanted] : needs) {
    if (copies(state, atom) < wanted) return atom;
  }
  return {};
}

void World::trade(State& state, const Amounts& taken, const Amounts& given) const {
  for (const auto& [atom, amount] : taken) layout().set_var(state, atom, copies(state, atom) - amount);
  for (const auto& [atom, amount] : given) layout().set_var(state, atom, copies(state, atom) + amount);
}

void World::fire(State& state, std::size_t action) const {
  trade(state, actions_[action].needs, actions_[action].gives);
  Layout::set_prop(state, 0, action + 1 == actions_.size());
}

void World::take_back(State& state, std::size_t action) const {
  trade(state, actions_[action].gives, actions_[action].needs);
}

void World::legal(View state, Agent /*agent*/, ActionSet& actions) const {
  actions.clear();
  for (std::size_t symbol = 0; symbol < actions_.size() && !terminal(state); ++symbol) {
    if (!first_lacking(state, actions_[symbol].needs)) actions.add(symbol);
  }
}

State World::update(View state, View move) const {
  State next = state.copy();
  fire(next, layout().symbol(move, 0));
  return next;
}

WrittenAction World::read_action(std::string_view text, const Place& place) const {
  std::string name;
  for (const char letter : text.substr(0, text.ends_with("()") ? text.size() - 2 : text.size())) {
    if (letter != ' ' && letter != '\t') name += letter == ',' ? ", " : std::string(1, letter);
  }
  if (const std::optional<std::size_t> symbol = signature().find_action(name)) return {{*symbol, {}}, {}};
  const std::string nearest = did_you_mean(name, signature().action_names());
  throw Error(place, fmt::format("the world has no action {}", name),
              nearest.empty() && name.ends_with(')')
                  ? "if a run named its constants in --tree or --state, give those here too"
                  : nearest);
}

Amounts amounts_of(const Product& atoms, const std::function<std::size_t(const Atom&)>& slot_of) {
  std::map<std::size_t, Word> amounts;
  for (const Atom& atom : atoms) amounts[slot_of(atom)] += atom.copies;
  return {amounts.begin(), amounts.end()};
}

GroundAction ground_action(const Spec& spec, const Atom& call,
                           const std::function<std::size_t(const Atom&)>& slot_of) {
  const Operator& rule = spec.operators.at(call.name);
  const Arguments arguments = arguments_of(spec, rule.parameters, call);
  return {amounts_of(substituted(rule.inputs, arguments), slot_of),
          amounts_of(substituted(rule.outputs, arguments), slot_of)};
}

}  // namespace gdlz::trees
