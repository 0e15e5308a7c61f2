#pragma once

#include <exception>
#include <map>

#include "gdlz/kernel/logic/narrowing.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

// Decides a `can_force` formula without free indices in a state.
using StrategyOracle = std::function<bool(Expr, View)>;

// The value of each of Signature::terms.
std::vector<std::pair<std::string, Integer>> named_terms_in(const Model& model, View state);

// While one lives, the evaluators of its thread throw LimitReached after trying some thousands of values, and
// not millions. It is for work that can do without the answer, such as listing 10^30 odd numbers.
class Impatience {
 public:
  Impatience() { ++count_; }
  ~Impatience() { --count_; }
  Impatience(const Impatience&) = delete;
  Impatience& operator=(const Impatience&) = delete;

  static bool reigns() { return count_ > 0; }

 private:
  static inline thread_local int count_ = 0;
};

// Definitions 4 and 5 for simplified expressions, on integers of any size. The compiled forms of a
// game fall back on it. Quantifiers are solved by narrowing, and only what stays undecided is tried.
class Evaluator final : private Knowledge {
 public:
  using Box = std::vector<Interval>;

  // A single step is stage 0.
  Evaluator(const Model& model, const Step& step)
      : model_(model), step_(step), last_(step.is_last() ? 0 : 1) {}
  explicit Evaluator(const Path& path, StrategyOracle oracle = {})
      : model_(path.model()), path_(&path), last_(path.length()), oracle_(std::move(oracle)) {}
  void set_oracle(StrategyOracle oracle) { oracle_ = std::move(oracle); }

  bool truth(Expr formula, std::size_t stage = 0);
  Integer value(Expr term, std::size_t stage = 0);
  // Which proposition or variable a node names.
  std::size_t slot(Expr node, std::size_t stage = 0);

  // Disjoint boxes that hold exactly the values of the indices that satisfy the formula, until `visit`
  // returns false. Returns false if it did.
  bool for_each_box(std::span<const Expr> indices, Expr formula, std::size_t stage,
                    const std::function<bool(const Box&)>& visit);
  // The same, one solution at a time, with the indices bound during `visit`.
  bool for_each_solution(std::span<const Expr> indices, Expr formula, std::size_t stage,
                         const std::function<bool()>& visit);

 private:
  class Binding;
  class Search;
  // A temporal formula has one truth value from `first` to `last`.
  struct Span {
    std::size_t first = 1;
    std::size_t last = 0;
    bool truth = false;
  };

  std::optional<bool> known_truth(Expr formula, std::size_t stage) override;
  std::optional<Range> known_range(Expr term, std::size_t stage) override;
  Range leaf_range(Expr /*leaf*/) override { return {}; }
  std::optional<std::size_t> known_last_stage() override { return last_; }
  bool legal_boxes(Expr atom, std::size_t stage, std::vector<std::vector<Range>>& boxes) override;

  View state(std::size_t stage) const;
  View move(std::size_t stage) const { return path_ != nullptr ? path_->move(stage) : step_.move; }
  Agent agent(Expr node, std::size_t stage) { return value((*node)[0], stage).to_size(); }
  bool legal(Expr atom, std::size_t stage);
  const ActionSet& legal_actions(Agent agent, std::size_t stage);
  bool until(Expr formula, std::size_t stage);
  bool fixpoint(Expr formula, std::size_t stage);
  bool can_force(Expr formula, std::size_t stage);
  Integer arithmetic(Kind operation, Expr term, const Integer& a, const Integer& b) const;
  Integer element(Expr term, std::size_t stage);
  Integer fold(Expr term, std::size_t stage);
  Integer cases(Expr term, std::size_t stage);
  void count_try(Expr index);

  const Model& model_;
  const Path* path_ = nullptr;
  Step step_;
  std::size_t last_;
  StrategyOracle oracle_;
  std::vector<std::pair<Expr, Integer>> bound_;
  std::map<std::pair<Expr, std::vector<Integer>>, Span> spans_;
  // For Equations: the stage and indices with which they were last solved, and that solution.
  std::map<Expr, std::pair<std::vector<Integer>, std::vector<bool>>> solutions_;
  std::map<Agent, ActionSet> legal_;  // at one stage
  std::size_t legal_stage_ = 0;
  std::exception_ptr passed_fault_;  // the last one that narrowing stepped around
  std::size_t tries_ = 0;
};

}  // namespace gdlz
