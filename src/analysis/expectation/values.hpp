#pragma once

#include <deque>

#include "effort.hpp"
#include "gdlz/analysis/solve/endings.hpp"
#include "interval_iteration.hpp"

namespace gdlz::expectation {

// What one agent plays for.
struct Stakes {
  const StateGraph& graph;
  const Endings& endings;
  Agent agent;
  Fraction endless;
  Fractions rewards;  // by outcome
  Bounds range;       // of those, and of endless play

  Stakes(const StateGraph& states, const Endings& ends, Agent own, Fraction worth_of_endless_play);
};

std::size_t count_cycles(const StateGraph& graph);

// An agent's value in each state.
class Values {
 public:
  virtual ~Values() = default;
  virtual Bounds of(StateId id) const = 0;
};

// A fraction for each state. Most states share theirs with a successor.
class FractionTable final : public Values {
 public:
  // It starts with the terminal states.
  explicit FractionTable(const Stakes& stakes)
      : fractions_(stakes.rewards.begin(), stakes.rewards.end()), numbers_(stakes.endings.outcome_of) {}

  Bounds of(StateId id) const override { return {(*this)[id], (*this)[id]}; }
  const Fraction& operator[](StateId id) const { return fractions_[numbers_[id]]; }
  Fraction mean(std::span<const StateId> outcomes, Effort& effort) const;

  void set(StateId id, Fraction value);
  // By expectiminimax, for the state that the stage holds.
  void set_to_maximin(StateId id, const Stage& stage, Effort& effort);

 private:
  std::deque<Fraction> fractions_;
  std::vector<std::uint32_t> numbers_;
};

// Exact values, found a piece at a time.
class ExactSolver {
 public:
  explicit ExactSolver(const Stakes& stakes)
      : stakes_(stakes), table_(std::make_unique<FractionTable>(stakes)) {}

  // Goes on from the first component that it did not finish. Null if the effort was not enough.
  std::unique_ptr<Values> advance(std::uint64_t most_effort);

 private:
  const Stakes& stakes_;
  std::unique_ptr<FractionTable> table_;
  std::size_t finished_ = 0;
};

// Bounds by interval iteration. Null if `goes_on`, which is told of the edges visited, ends it early.
std::unique_ptr<Values> bound_values(const Stakes& stakes, const std::function<bool(std::uint64_t)>& goes_on);

}  // namespace gdlz::expectation
