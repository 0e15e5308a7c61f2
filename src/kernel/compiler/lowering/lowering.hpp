#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/logic/narrowing.hpp"
#include "quantity.hpp"

namespace gdlz::lowering {

// A formula's truth, which means nothing where `fault` holds.
struct Condition {
  Signal holds = never;
  Signal fault = never;
};

// Turns simplified expressions without heads into gates. Wherever the Evaluator would throw, their fault
// holds. It makes no formulas, so it may run beside other work. Throws LimitReached for what is too large.
class Lowering final : private Knowledge {
 public:
  // The slots that a proposition or variable may name, each with the signal that it does.
  struct Slots {
    std::vector<std::pair<std::size_t, Signal>> options;
    Signal fault = never;
  };
  // Gets the signal that the present values of the indices are a solution. Returns a fault of its own.
  using Visit = std::function<Signal(Signal)>;

  // The first inputs of the gates are the facts.
  Lowering(const Signature& signature, const circuit::Coding& coding, View initial_facts, Gates& gates);

  Gates& gates() { return gates_; }
  Calculator& calculator() { return calculator_; }
  // For each agent in turn, before any expression that reads the move.
  void add_choices(const std::vector<circuit::Circuit::Choice>& choices);

  Condition condition(Expr formula);
  Term term(Expr term);
  Slots slots(Expr node);
  // Tries all values that the indices can take in some state. Returns the fault of the whole.
  Signal for_each_solution(std::span<const Expr> indices, Expr formula, const Visit& visit);
  Word value_of(Expr index) const;

 private:
  using Instance = std::pair<Expr, std::vector<Word>>;  // with the values of its free indices
  struct InstanceHash {
    std::size_t operator()(const Instance& instance) const;
  };
  struct Mover {
    std::size_t selector;
    std::vector<Action> actions;
  };
  using Leaf = std::function<Condition(Expr)>;

  Instance instance_of(Expr node) const;
  Condition lower_formula(Expr formula);
  Condition junction(Expr formula);
  Condition comparison(Expr formula);
  Condition proposition(Expr formula);
  Signal is_initial();
  Signal chose(Expr formula);
  Slots positions(Expr subscript, const Domain& domain);

  // terms.cpp
  Term lower_term(Expr term);
  Term variable(Expr node);
  Term element(Expr node);
  Term conditional(Expr node);
  Term arithmetic(Kind operation, const std::vector<Term>& operands);
  Term fold(Expr node);
  Term cases(Expr node);
  Quantity argument(Expr node);

  // solutions.cpp
  Signal try_values(OpenIndices open, Expr formula, const Visit& visit);
  Signal leading_guard(const OpenIndices& open, Expr formula);
  std::optional<bool> known_truth(Expr formula, std::size_t stage) override;
  std::optional<Range> known_range(Expr node, std::size_t stage) override;
  Range leaf_range(Expr /*leaf*/) override { return {}; }
  std::optional<std::size_t> known_last_stage() override { return {}; }
  bool legal_boxes(Expr atom, std::size_t stage, std::vector<std::vector<Range>>& boxes) override;

  // recursion.cpp
  Condition fixpoint(Expr formula);

  const Signature& signature_;
  const circuit::Coding& coding_;
  View initial_facts_;
  Gates& gates_;
  Calculator calculator_;
  std::vector<Quantity> variables_;
  std::vector<Mover> movers_;
  std::vector<std::pair<Expr, Word>> bound_;
  std::unordered_map<Instance, Condition, InstanceHash> conditions_;
  std::unordered_map<Instance, Term, InstanceHash> terms_;
  std::unordered_map<Instance, std::pair<Signals, Signal>, InstanceHash> fixpoints_;  // solution and fault
  // While set, narrowing may use the ranges of terms that can fail, and their faults are added here.
  Signals* passed_faults_ = nullptr;
};

}  // namespace gdlz::lowering
