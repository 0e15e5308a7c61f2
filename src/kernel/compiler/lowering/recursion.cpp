// The lowering of recursive defines. Linear equations are solved by elimination, and others unrolled.
#include "gdlz/kernel/circuit/elimination.hpp"
#include "lowering.hpp"

namespace gdlz::lowering {
namespace {

using circuit::Equation;

class Recursion {
 public:
  explicit Recursion(Lowering& lowering) : lowering_(lowering), gates_(lowering.gates()) {}

  Signals solve(Expr equations) {
    std::vector<Equation> linear;
    for (Expr equation : equations->operands) {
      std::optional<Equation> form = as_linear(equation);
      if (!form) return unrolled(equations);
      // In a least solution, x = a | (c & x) is x = a.
      form->conditions.erase(linear.size());
      linear.push_back(std::move(*form));
    }
    return least_solution(gates_.network(), std::move(linear), gates_.work());
  }

  Signal truth_under(const Signals& unknowns, Expr formula) {
    if (!formula->has(uses::recursion)) return lowering_.condition(formula).holds;
    if (formula->is(Kind::Recur)) return unknowns[formula->symbol];
    Signals parts;
    for (Expr part : formula->operands) parts.push_back(truth_under(unknowns, part));
    return formula->is(Kind::And) ? gates_.all_of(std::move(parts)) : gates_.any_of(std::move(parts));
  }

  // For any values of the unknowns, so only the operands without them guard those to their right.
  Signal fault_of(Expr formula) {
    if (!formula->has(uses::recursion)) return lowering_.condition(formula).fault;
    if (!formula->has(uses::fault)) return never;
    Signal reached = always;
    Signals faults;
    for (Expr part : formula->operands) {
      faults.push_back(gates_.both(reached, fault_of(part)));
      if (part->has(uses::recursion)) continue;
      const Signal holds = lowering_.condition(part).holds;
      reached = gates_.both(reached, formula->is(Kind::And) ? holds : inverse(holds));
    }
    return gates_.any_of(std::move(faults));
  }

 private:
  std::optional<Equation> as_linear(Expr formula) {
    if (!formula->has(uses::recursion)) return Equation{lowering_.condition(formula).holds, {}};
    if (formula->is(Kind::Recur)) return Equation{never, {{formula->symbol, always}}};
    Equation whole{formula->is(Kind::And) ? always : never, {}};
    for (Expr operand : formula->operands) {
      std::optional<Equation> part = as_linear(operand);
      if (!part) return {};
      if (formula->is(Kind::Or)) {
        whole.given = gates_.either(whole.given, part->given);
        for (const auto& [unknown, condition] : part->conditions)
          whole.conditions[unknown] = gates_.either(whole.conditions[unknown], condition);
        continue;
      }
      if (!part->conditions.empty()) std::swap(whole, *part);
      if (!part->conditions.empty()) return {};
      whole.given = gates_.both(whole.given, part->given);
      for (auto& entry : whole.conditions) entry.second = gates_.both(entry.second, part->given);
    }
    return whole;
  }

  // Until the solution is reached, each round makes at least one more unknown true.
  Signals unrolled(Expr equations) {
    Signals unknowns(equations->operands.size(), never);
    Signals before;
    for (std::size_t round = 0; round < unknowns.size() && unknowns != before; ++round) {
      before = unknowns;
      for (std::size_t i = unknowns.size(); i-- > 0;) unknowns[i] = truth_under(unknowns, (*equations)[i]);
    }
    return unknowns;
  }

  Lowering& lowering_;
  Gates& gates_;
};

}  // namespace

Condition Lowering::fixpoint(Expr formula) {
  Recursion recursion(*this);
  Expr equations = (*formula)[1];
  const Instance instance = instance_of(equations);
  if (!fixpoints_.contains(instance)) {
    Signals faults;
    for (Expr equation : equations->operands) faults.push_back(recursion.fault_of(equation));
    Signals solution = recursion.solve(equations);
    fixpoints_.try_emplace(instance, std::move(solution), gates_.any_of(std::move(faults)));
  }
  const auto& [solution, fault] = fixpoints_.at(instance);
  const Signal holds = recursion.truth_under(solution, (*formula)[0]);
  return {holds, gates_.either(fault, recursion.fault_of((*formula)[0]))};
}

}  // namespace gdlz::lowering
