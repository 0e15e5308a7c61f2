// Hoffman and Karp's strategy iteration: Min finds its best answer to Max's strategy, and Max improves on the
// result. A switch to a better successor never harms, but where none is left a side may still gain by keeping
// play in a trap for ever. So it switches to that too, and then no gain is left.
#include "strategy_iteration.hpp"

#include "markov_chain.hpp"

namespace gdlz::expectation {
namespace {

class StrategyIteration {
 public:
  StrategyIteration(const Arena& arena, const Fraction& endless, Effort& effort)
      : arena_(arena), endless_(endless), effort_(effort) {}

  Fractions run(const ExitValue& exit_value) {
    effort_.spend(arena_.targets.size());
    values_.assign(arena_.size(), endless_);
    for (const auto& [node, id] : arena_.exits) values_[node] = exit_value(id);
    for (const Arena::Place& place : arena_.places) chosen_.push_back(place.first);
    switch_to_better(Mover::Max);
    switch_to_better(Mover::Min);
    do {
      do {
        evaluate_chain(arena_, chosen_, endless_, values_, effort_);
      } while (switch_to_better(Mover::Min) || switch_to_trap(Mover::Min));
    } while (switch_to_better(Mover::Max) || switch_to_trap(Mover::Max));
    return std::move(values_);
  }

 private:
  static bool prefers(Mover side, const Fraction& a, const Fraction& b) {
    return side == Mover::Max ? a > b : a < b;
  }
  const Fraction& after(EdgeId edge) const { return values_[arena_.targets[edge]]; }

  bool switch_to_better(Mover side) {
    bool has_switched = false;
    for (NodeId node = 0; node < arena_.size(); ++node) {
      if (arena_.mover(node) != side) continue;
      for (const EdgeId edge : arena_.edges(node)) {
        if (edge == chosen_[node] || !prefers(side, after(edge), after(chosen_[node]))) continue;
        chosen_[node] = edge;
        has_switched = true;
      }
    }
    return has_switched;
  }

  // Both sides keep to edges that lose nothing, and against Min, Max keeps to its strategy.
  bool switch_to_trap(Mover side) {
    const auto is_allowed = [&](NodeId node, EdgeId edge) {
      return side == Mover::Min && arena_.mover(node) == Mover::Max ? edge == chosen_[node]
                                                                    : after(edge) == values_[node];
    };
    const Trap trap(
        arena_, side, [&](NodeId node) { return prefers(side, endless_, values_[node]); }, is_allowed);
    bool has_switched = false;
    for (NodeId node = 0; node < arena_.size(); ++node) {
      if (!trap.holds[node] || arena_.mover(node) != side) continue;
      for (const EdgeId edge : arena_.edges(node)) {
        if (is_allowed(node, edge) && trap.holds[arena_.targets[edge]]) chosen_[node] = edge;
      }
      has_switched = true;
    }
    return has_switched;
  }

  const Arena& arena_;
  const Fraction& endless_;
  Effort& effort_;
  Fractions values_;
  std::vector<EdgeId> chosen_;
};

}  // namespace

Fractions solve_exactly(const Arena& arena, const ExitValue& exit_value, const Fraction& endless,
                        Effort& effort) {
  return StrategyIteration(arena, endless, effort).run(exit_value);
}

}  // namespace gdlz::expectation
