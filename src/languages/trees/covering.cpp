// Karp and Miller's coverability graph. Where a sequence of actions leads to a state with no fewer of any
// atom, it can be repeated at will, so the atoms that grew get the count "any number". The graph is finite,
// and each reachable state agrees with one of its nodes on all other atoms.
#include <numeric>

#include "gdlz/kernel/logic/simplifier.hpp"
#include "world.hpp"

namespace gdlz::trees {
namespace {

constexpr Word any_number = Word{1} << 61U;

class Covering {
 public:
  Covering(const World& world, Expr goal)
      : world_(world), simplifier_(world.formulas()), steps_(world.layout().vars) {
    Formulas& formulas = world.formulas();
    goal_ = simplifier_.substitute(goal, {{formulas.make(Kind::Prop, {}, 0), formulas.truth(false)}});
    for (Expr atom : collect(goal_, [](Expr node) { return node->is(Kind::Variable); }))
      read_.emplace_back(atom, formulas.fresh_index(Sort::Number, "steps", {}));
    for (const GroundAction& action : world.actions()) {
      std::map<std::size_t, Word> changes(action.gives.begin(), action.gives.end());
      for (const auto& [atom, copies] : action.needs) changes[atom] -= copies;
      for (const auto& [atom, change] : changes) steps_[atom] = std::gcd(steps_[atom], change);
    }
  }

  bool may_reach(const Budget& budget) {
    nodes_.insert(world_.initial());
    parents_.push_back(0);
    ActionSet legal;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      budget.check(nodes_.size(), nodes_.bytes());
      const State state = nodes_[node].copy();
      if (may_hold_in(state)) return true;
      world_.legal(state, 0, legal);
      for (const ActionBox& action : legal.boxes()) {
        State next = state;
        world_.fire(next, action.symbol);
        if (world_.terminal(next)) continue;
        accelerate(next, node);
        if (nodes_.insert(next) == parents_.size()) parents_.push_back(node);
      }
    }
    return false;
  }

 private:
  void accelerate(State& state, std::size_t parent) const {
    for (Word& count : state) count = count > any_number / 2 ? any_number : count;
    for (std::size_t node = parent;; node = parents_[node]) {
      if (const View earlier = nodes_[node]; std::ranges::equal(earlier, state, std::less_equal()))
        std::ranges::transform(earlier, state, state.begin(),
                               [](Word was, Word now) { return now > was ? any_number : now; });
      if (node == 0) return;
    }
  }

  // "Any number" is still one that the steps of the actions lead to, such as an odd one.
  bool may_hold_in(View state) {
    Row counts;
    for (const auto& entry : read_) counts.push_back(world_.copies(state, entry.first->symbol).word());
    if (const std::size_t known = refuted_.size(); refuted_.insert(counts) < known) return false;
    Formulas& formulas = world_.formulas();
    Substitution values;
    OpenIndices open;
    for (const auto& [atom, index] : read_) {
      const Word count = counts[values.size()];
      values[atom] = formulas.number(count);
      if (count != any_number) continue;
      const Word step = steps_[atom->symbol];
      values[atom] =
          formulas.make(Kind::Add, {formulas.make(Kind::Multiply, {formulas.number(step), index}),
                                    formulas.number(world_.copies(world_.initial(), atom->symbol) % step)});
      open.push_back({index, IntegerSet(Range{0, {}})});
    }
    Expr goal = simplifier_.substitute(goal_, values);
    Assumptions nothing;
    return !goal->is(Kind::False) && tighten(nothing, open, goal);
  }

  const World& world_;
  Simplifier simplifier_;
  Expr goal_;
  std::vector<std::pair<Expr, Expr>> read_;  // the goal's atoms, each with an index
  std::vector<Word> steps_;                  // by atom: what divides all its changes
  RowSet nodes_;
  std::vector<std::size_t> parents_;
  RowSet refuted_;  // counts of the goal's atoms
};

}  // namespace

bool may_reach(const Model& world, Expr goal, const Budget& budget) {
  return Covering(dynamic_cast<const World&>(world), goal).may_reach(budget);
}

}  // namespace gdlz::trees
