#include "strategy_iteration.hpp"
#include "values.hpp"

namespace gdlz::expectation {

Stakes::Stakes(const StateGraph& states, const Endings& ends, Agent own, Fraction worth_of_endless_play)
    : graph(states),
      endings(ends),
      agent(own),
      endless(std::move(worth_of_endless_play)),
      range{endless, endless} {
  for (const std::vector<Integer>& outcome : endings.outcomes) {
    const Fraction& reward = rewards.emplace_back(fraction_of(outcome[agent]));
    if (reward < range.low) range.low = reward;
    if (reward > range.high) range.high = reward;
  }
}

std::size_t count_cycles(const StateGraph& graph) {
  std::size_t cycles = 0;
  graph.for_each_component(
      [&](const StateGraph::Component& component) { cycles += component.cyclic ? 1 : 0; });
  return cycles;
}

// The sum is kept over a common denominator, which seldom has to grow, and is reduced only once.
Fraction FractionTable::mean(std::span<const StateId> outcomes, Effort& effort) const {
  Fraction sum = (*this)[outcomes[0]];
  mpz_class& above = sum.get_num();
  mpz_class& below = sum.get_den();
  mpz_class factor;
  for (const StateId id : outcomes.subspan(1)) {
    const Fraction& term = (*this)[id];
    if (mpz_divisible_p(below.get_mpz_t(), term.get_den_mpz_t()) == 0) {
      factor = term.get_den() / gcd(below, term.get_den());
      above *= factor;
      below *= factor;
    }
    mpz_divexact(factor.get_mpz_t(), below.get_mpz_t(), term.get_den_mpz_t());
    mpz_addmul(above.get_mpz_t(), factor.get_mpz_t(), term.get_num_mpz_t());
    effort.spend_on(sum);
  }
  if (outcomes.size() == 1) return sum;
  below *= outcomes.size();
  sum.canonicalize();
  return sum;
}

void FractionTable::set(StateId id, Fraction value) {
  numbers_[id] = static_cast<std::uint32_t>(fractions_.size());
  fractions_.push_back(std::move(value));
}

void FractionTable::set_to_maximin(StateId id, const Stage& stage, Effort& effort) {
  effort.spend(stage.size());
  if (stage.is_left_to_chance())
    return set(id, stage.maximin([&](std::span<const StateId> cell) { return mean(cell, effort); }));
  struct Shared {
    const Fraction* value;
    std::uint32_t number;
    bool operator<(const Shared& other) const { return number != other.number && *value < *other.value; }
  };
  const auto shared = [&](std::span<const StateId> cell) {
    return Shared{&(*this)[cell[0]], numbers_[cell[0]]};
  };
  numbers_[id] = stage.maximin(shared).number;
}

std::unique_ptr<Values> ExactSolver::advance(std::uint64_t most_effort) try {
  const StateGraph& graph = stakes_.graph;
  Effort effort(graph.budget(), most_effort);
  Stage stage(graph, stakes_.agent);
  ArenaBuilder builder(graph);
  std::size_t met = 0;
  graph.for_each_component([&](const StateGraph::Component& component) {
    if (met++ < finished_) return;
    const std::span<const StateId> states = component.states;
    if (component.cyclic) {
      constexpr std::uint64_t work_for_a_state = 32;
      effort.spend(work_for_a_state * states.size());
      Fractions values = solve_exactly(
          builder.arena_of(states, stage), [&](StateId id) -> const Fraction& { return (*table_)[id]; },
          stakes_.endless, effort);
      for (std::size_t i = 0; i < states.size(); ++i) table_->set(states[i], std::move(values[i]));
    } else if (!graph.terminal(states[0])) {
      stage.load(states[0]);
      table_->set_to_maximin(states[0], stage, effort);
    }
    ++finished_;
  });
  return std::move(table_);
} catch (const Effort::UsedUp&) {
  return nullptr;
}

}  // namespace gdlz::expectation
