#include "index_values.hpp"

#include <algorithm>

namespace gdlz {

namespace {

class IndexValues {
 public:
  IndexValues(Assumptions& assumed, const Block& block, Expr condition, SizeGuard& size_guard)
      : assumed_(assumed), indices_(block.indices), condition_(condition), size_guard_(size_guard) {}

  // Over the whole range of x, `q * x <= 9` need not bound q. So the factors' unknowns are fixed one by one.
  IntegerSet in_all_cases(std::span<const Expr> unknowns) {
    size_guard_.spend();
    OpenIndices open;
    for (Expr index : indices_) open.push_back({index});
    if (!tighten(assumed_, open, condition_)) return {};
    if (open[0].candidates.finite()) return open[0].candidates;
    // A conjunction that leaves its index unbounded is a fault of the game, so play never comes here.
    if (unknowns.empty()) return is_split_ && !has_choice() ? IntegerSet() : open[0].candidates;
    const Range range = range_of(assumed_, unknowns[0]);
    if (!range.finite()) return open[0].candidates;
    size_guard_.require_room(IntegerSet(range).size());
    is_split_ = true;
    IntegerSet all;
    for (const Integer& value : IntegerSet(range).members()) {
      assumed_.particular[unknowns[0]] = Range::point(value);
      all = all | in_all_cases(unknowns.subspan(1));
    }
    assumed_.particular[unknowns[0]] = range;
    return all;
  }

  Exprs unknowns_in_products() const {
    Exprs unknowns;
    for (Expr product : products_with(indices_[0], condition_)) {
      for_each_node(product, [&](Expr node) {
        const bool is_leaf = node->is(Kind::Variable) || node->is(Kind::VariableAt) ||
                             node->is(Kind::Argument) || node->is(Kind::Index);
        const bool is_unknown =
            is_leaf && std::ranges::none_of(indices_, [&](Expr index) { return node->mentions(index); });
        if (is_unknown && std::ranges::count(unknowns, node) == 0) unknowns.push_back(node);
        return !is_unknown;
      });
    }
    return unknowns;
  }

 private:
  bool has_choice() const {
    return std::ranges::any_of(conjuncts_of(condition_), [&](Expr part) {
      return part->mentions(indices_[0]) && !part->is_comparison();
    });
  }

  Assumptions& assumed_;
  Exprs indices_;
  Expr condition_;
  SizeGuard& size_guard_;
  bool is_split_ = false;
};

}  // namespace

Range or_any_name(const Signature& signature, const Range& numbers) {
  const bool has_names = std::ranges::any_of(
      signature.actions, [](const ActionSymbol& action) { return !action.name_sets.empty(); });
  return has_names ? hull(numbers, {0, signature.names.size() - 1}) : numbers;
}

Assumptions assumptions_within(Formulas& formulas, const Extent& extent) {
  Assumptions assumed;
  assumed.variables = Range::of(extent.bounds);
  assumed.parameters =
      or_any_name(formulas.signature(), hull(Range::of(extent.bounds), Range::of(extent.parameters)));
  for (std::size_t slot = 0; slot < extent.variables.size(); ++slot)
    assumed.particular[formulas.make(Kind::Variable, {}, slot)] = Range::of(extent.variables[slot]);
  std::optional<Range> any_reward;
  for (Agent agent = 0; agent < extent.rewards.size(); ++agent) {
    const std::set<Integer>& rewards = extent.rewards[agent];
    if (rewards.empty()) continue;
    const Range range{*rewards.begin(), *rewards.rbegin()};
    assumed.particular[formulas.make(Kind::Reward, {formulas.name(agent)})] = range;
    any_reward = hull(any_reward.value_or(range), range);
  }
  assumed.rewards = any_reward.value_or(Range{});
  return assumed;
}

IntegerSet index_values(Simplifier& simplifier, Assumptions& assumed, std::span<const Binder> binders,
                        Expr matters_if, SizeGuard& size_guard) {
  Expr always = simplifier.formulas().truth(true);
  const Block block = simplifier.open({{binders.begin(), binders.end()}, {matters_if}, always, always});
  IndexValues values(assumed, block, simplifier.all_of(block.conditions), size_guard);
  return values.in_all_cases(values.unknowns_in_products());
}

}  // namespace gdlz
