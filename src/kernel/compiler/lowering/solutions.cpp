// How the lowering finds the values of indices: it narrows them as the Evaluator does, but knows only the
// ranges of the state's terms.
#include <fmt/format.h>

#include "gdlz/kernel/base/budget.hpp"
#include "lowering.hpp"

namespace gdlz::lowering {

Signal Lowering::for_each_solution(std::span<const Expr> indices, Expr formula, const Visit& visit) {
  OpenIndices open;
  for (Expr index : indices) open.push_back({index});
  Signals* const outer = std::exchange(passed_faults_, nullptr);
  const Signal fault = try_values(std::move(open), formula, visit);
  passed_faults_ = outer;
  return fault;
}

Signal Lowering::try_values(OpenIndices open, Expr formula, const Visit& visit) {
  if (open.empty()) {
    const Condition whole = condition(formula);
    return whole.holds == never ? whole.fault : gates_.either(whole.fault, visit(whole.holds));
  }
  constexpr std::uint64_t narrowing_cost = 8;
  gates_.spend(narrowing_cost * open.size() + formula->size / narrowing_cost);
  if (!tighten(*this, open, formula)) return never;
  const auto is_smaller = [](const OpenIndex& a, const OpenIndex& b) {
    return a.candidates.finite() && (!b.candidates.finite() || a.candidates.size() < b.candidates.size());
  };
  Signals faults;
  if (!std::ranges::min(open, is_smaller).candidates.finite()) {
    passed_faults_ = &faults;
    const bool is_possible = tighten(*this, open, formula);
    passed_faults_ = nullptr;
    const Signal guard = leading_guard(open, formula);
    faults = {gates_.both(guard, gates_.any_of(faults))};
    if (!is_possible) return faults[0];
  }
  const auto smallest = std::ranges::min_element(open, is_smaller);
  const OpenIndex tried = std::move(*smallest);
  open.erase(smallest);
  if (!tried.candidates.finite() || tried.candidates.size() > gates_.work() / narrowing_cost)
    throw LimitReached(fmt::format("'{}' has too many values", tried.index->origin->name));
  for (const Integer& value : tried.candidates.members()) {
    bound_.emplace_back(tried.index, moderate(value));
    faults.push_back(try_values(open, formula, visit));
    bound_.pop_back();
  }
  return gates_.any_of(std::move(faults));
}

// Holds wherever evaluation gets past the leading conjuncts that read no open index.
Signal Lowering::leading_guard(const OpenIndices& open, Expr formula) {
  Signals passed;
  for (Expr part : conjuncts_of(formula)) {
    if (std::ranges::any_of(open, [&](const OpenIndex& one) { return part->mentions(one.index); })) break;
    const Condition guard = condition(part);
    if (guard.fault != never) break;
    passed.push_back(guard.holds);
  }
  return gates_.all_of(std::move(passed));
}

std::optional<bool> Lowering::known_truth(Expr formula, std::size_t /*stage*/) {
  const Condition known = condition(formula);
  if (known.fault != never || known.holds > always) return {};
  return known.holds == always;
}

std::optional<Range> Lowering::known_range(Expr node, std::size_t /*stage*/) {
  const Term known = term(node);
  if (known.fault != never && passed_faults_ == nullptr) return Range{};
  if (known.fault != never) passed_faults_->push_back(known.fault);
  return Range{known.value.low, known.value.high};
}

bool Lowering::legal_boxes(Expr atom, std::size_t /*stage*/, std::vector<std::vector<Range>>& boxes) {
  boxes.emplace_back(atom->operands.size() - 1);
  return false;
}

}  // namespace gdlz::lowering
