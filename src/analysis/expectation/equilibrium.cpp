// Shapley's backward induction: a state is worth the value of the matrix game among its successors.
#include "gdlz/analysis/expectation/equilibrium.hpp"

#include <fmt/format.h>

#include "gdlz/analysis/expectation/expectation.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "recursive_game.hpp"
#include "two_agents.hpp"

namespace gdlz {

using namespace expectation;

namespace {

class MixedInduction {
 public:
  explicit MixedInduction(const Stakes& stakes)
      : stakes_(stakes),
        graph_(stakes.graph),
        table_(stakes),
        stage_(graph_, stakes.agent),
        builder_(graph_),
        solver_(graph_.budget()),
        effort_(graph_.budget()),
        range_(stakes.range.high - stakes.range.low),
        tolerance_(range_ / parts_of_the_range / std::max<std::size_t>(count_cycles(graph_), 1)) {}

  // For a root that is not terminal.
  MixedPlay run() {
    graph_.for_each_component([&](const StateGraph::Component& component) {
      component.cyclic ? settle_cycle(component.states) : settle(component.states[0]);
    });
    const Fraction& value = table_[graph_.root()];
    const Bounds bounds{std::max<Fraction>(value - error_, stakes_.range.low),
                        std::min<Fraction>(value + error_, stakes_.range.high)};
    constexpr int tolerable_parts = 100'000'000;
    if (error_ * tolerable_parts > range_) {
      throw LimitReached(fmt::format(
          "the mixed strategies for a cycle did not settle; the value for {} is between {} and {}",
          graph_.model().signature().names[stakes_.agent], rational_of(bounds.low).str(),
          rational_of(bounds.high).str()));
    }
    return {bounds, root_mixes_};
  }

 private:
  void settle(StateId id) {
    if (graph_.terminal(id)) return;
    stage_.load(id);
    if (id != graph_.root() && (stage_.rows() == 1 || stage_.columns() == 1))
      return table_.set_to_maximin(id, stage_, effort_);
    Matrix matrix(stage_.rows());
    for (std::size_t row = 0; row < stage_.rows(); ++row) {
      for (std::size_t column = 0; column < stage_.columns(); ++column)
        matrix[row].push_back(table_.mean(stage_.cell(row, column), effort_));
    }
    MatrixSolution solution = solver_.solve(matrix);
    table_.set(id, std::move(solution.value));
    if (id == graph_.root()) root_mixes_ = std::move(solution.mixes);
  }

  // A value moves no further than those that it depends on, so the errors of the cycles at most add up.
  void settle_cycle(std::span<const StateId> states) {
    std::vector<MixedPlay> plays =
        solve_recursive_game(stakes_, states, table_, tolerance_, builder_, solver_);
    Fraction widest;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const auto& [low, high] = plays[i].value;
      table_.set(states[i], low == high ? low : simplest_between(low, high));
      widest = std::max<Fraction>(widest, high - low);
      if (states[i] == graph_.root()) root_mixes_ = std::move(plays[i].mixes);
    }
    if (widest > 0) error_ += tolerance_ * mpz_class(widest / tolerance_ + 1);
  }

  const Stakes& stakes_;
  const StateGraph& graph_;
  FractionTable table_;
  Stage stage_;
  ArenaBuilder builder_;
  MatrixSolver solver_;
  Effort effort_;
  Fraction range_;
  Fraction tolerance_;
  Fraction error_;
  std::array<Fractions, 2> root_mixes_;
};

// `chance_of` takes an action and its position among the legal ones.
MixedAction mixed_action(const StateGraph& graph, Agent agent,
                         const std::function<Rational(const Action&, std::size_t)>& chance_of) {
  MixedAction mix;
  if (graph.terminal(graph.root())) return mix;
  for (const Action& action : graph.model().legal_actions(graph.state(graph.root()), agent).members())
    mix.emplace_back(action, chance_of(action, mix.size()));
  std::sort(mix.begin(), mix.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  return mix;
}

// Those who take turns need not mix.
Equilibrium pure_equilibrium(const StateGraph& graph, const std::vector<Agent>& agents,
                             const Fraction& endless) {
  Expectation expectation(graph, {.endless = rational_of(endless)});
  Equilibrium found{.method = expectation.method()};
  for (const std::size_t side : {0U, 1U}) {
    const std::vector<Action> good = expectation.preferred(graph.root(), agents[side]);
    found.values[side] = expectation.value(graph.root(), agents[side]);
    found.strategies[side] = mixed_action(
        graph, agents[side],
        [&](const Action& action, std::size_t /*position*/) { return action == good[0] ? 1 : 0; });
  }
  return found;
}

}  // namespace

void require_two_agents(const Model& model) {
  if (const std::size_t agents = agents_but_chance(model.signature()).size(); agents != 2) {
    throw Error(
        fmt::format("mixed strategies are found for two agents with a constant sum, and this game has {}",
                    counted(agents, "agent")));
  }
}

Equilibrium find_equilibrium(const StateGraph& graph) {
  require_two_agents(graph.model());
  const std::vector<Agent> agents = agents_but_chance(graph.model().signature());
  const Endings endings(graph);
  const std::optional<Fraction> sum = constant_sum(graph, endings);
  if (!sum) throw varying_sum(graph, endings);
  if (is_played_in_turns(graph)) return pure_equilibrium(graph, agents, *sum / 2);

  const Stakes stakes(graph, endings, agents[0], *sum / 2);
  const MixedPlay play = MixedInduction(stakes).run();
  Equilibrium found{
      .values = {worth_of(play.value), worth_of({*sum - play.value.high, *sum - play.value.low})},
      .method = "linear programming"};
  for (const std::size_t side : {0U, 1U}) {
    found.strategies[side] =
        mixed_action(graph, agents[side], [&](const Action& /*action*/, std::size_t position) {
          return rational_of(play.mixes[side][position]);
        });
  }
  return found;
}

}  // namespace gdlz
