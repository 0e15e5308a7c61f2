#pragma once

#include "gdlz/languages/trees/spec.hpp"

namespace gdlz::trees {

using Amounts = std::vector<std::pair<std::size_t, Word>>;  // by variable, in order

struct GroundAction {
  Amounts needs;
  Amounts gives;
};

// Multiset rewriting. Each ground atom is a variable that counts its copies, and the last action is `stop`.
// Runs, plans and searches all step through this.
class World final : public Model {
 public:
  World(std::shared_ptr<Formulas> formulas, std::vector<GroundAction> actions, const Amounts& start);

  const std::vector<GroundAction>& actions() const { return actions_; }
  Integer copies(View state, std::size_t atom) const { return layout().var(state, atom); }
  // The first atom of which the state has too few.
  std::optional<std::size_t> first_lacking(View state, const Amounts& needs) const;
  void fire(State& state, std::size_t action) const;
  void take_back(State& state, std::size_t action) const;

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return Layout::prop(state, 0); }
  bool wins(View state, Agent /*agent*/) const override { return terminal(state); }
  Integer reward(View state, Agent /*agent*/) const override { return terminal(state) ? 100 : 0; }
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;
  WrittenAction read_action(std::string_view text, const Place& place) const override;

 private:
  void trade(State& state, const Amounts& taken, const Amounts& given) const;

  std::vector<GroundAction> actions_;
  State initial_;
};

// `slot_of` numbers the atoms.
Amounts amounts_of(const Product& atoms, const std::function<std::size_t(const Atom&)>& slot_of);
GroundAction ground_action(const Spec& spec, const Atom& call,
                           const std::function<std::size_t(const Atom&)>& slot_of);

}  // namespace gdlz::trees
