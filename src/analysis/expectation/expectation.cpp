#include "gdlz/analysis/expectation/expectation.hpp"

#include "gdlz/kernel/logic/chance.hpp"
#include "outlook.hpp"
#include "two_agents.hpp"

namespace gdlz {

using namespace expectation;

namespace {

// In a game of turns at a constant sum, one agent gets what the other does not.
class Complement final : public Values {
 public:
  Complement(const Values& others, Fraction sum) : others_(others), sum_(std::move(sum)) {}

  Bounds of(StateId id) const override {
    const Bounds taken = others_.of(id);
    return {sum_ - taken.high, sum_ - taken.low};
  }

 private:
  const Values& others_;
  Fraction sum_;
};

struct Found {
  std::unique_ptr<Values> values;
  std::string method;
};

// Fractions can grow with every cycle that play may pass, and intervals narrow slowly where play lasts long.
// So the two take turns of growing length, in which fractions get about a fifth of the time.
Found race(const Stakes& stakes) {
  constexpr std::uint64_t edges_for_a_limb = 32;
  std::uint64_t turn = 1U << 22U;
  std::uint64_t edges = 0;
  ExactSolver solver(stakes);
  std::unique_ptr<Values> exact = solver.advance(turn);
  const auto goes_on = [&, clock = Effort(stakes.graph.budget())](std::uint64_t work) mutable {
    clock.spend(work);
    if ((edges += work) > 2 * turn * edges_for_a_limb) exact = solver.advance(turn *= 2);
    return exact == nullptr;
  };
  if (std::unique_ptr<Values> bounded = exact ? nullptr : bound_values(stakes, goes_on)) {
    constexpr std::uint64_t tolerable = 100;  // times the aim
    const Bounds root = bounded->of(stakes.graph.root());
    if ((root.high - root.low) * (parts_of_the_range / tolerable) <= stakes.range.high - stakes.range.low)
      return {std::move(bounded), "interval iteration"};
  }
  return {exact ? std::move(exact) : solver.advance(Effort::unlimited), "strategy iteration"};
}

Found find_values(const Stakes& stakes, ExpectationOptions::Cycles cycles) {
  using Cycles = ExpectationOptions::Cycles;
  const bool has_cycles = count_cycles(stakes.graph) > 0;
  if (!has_cycles || cycles == Cycles::Exactly)
    return {ExactSolver(stakes).advance(Effort::unlimited),
            has_cycles ? "strategy iteration" : "expectiminimax"};
  if (cycles == Cycles::Quickest) return race(stakes);
  const auto goes_on = [clock = Effort(stakes.graph.budget())](std::uint64_t work) mutable {
    clock.spend(work);
    return true;
  };
  return {bound_values(stakes, goes_on), "interval iteration"};
}

}  // namespace

struct Expectation::Side {
  std::shared_ptr<const Endings> endings;
  Stakes stakes;
  Found found;
  // Of the component in which the agent last asked for its preferred actions.
  std::span<const StateId> component;
  std::unordered_map<StateId, std::size_t> gaining_rows;
};

Expectation::Expectation(const StateGraph& graph, const ExpectationOptions& options) : graph_(graph) {
  const auto endings = std::make_shared<const Endings>(graph);
  const Fraction endless = fraction_of(options.endless.value_or(endings->draw));
  const std::vector<Agent> agents = agents_but_chance(graph.model().signature());
  const std::optional<Fraction> sum = agents.size() == 2 ? constant_sum(graph, *endings) : std::nullopt;
  const bool is_opposed =
      sum && (*sum == 2 * endless || count_cycles(graph) == 0) && is_played_in_turns(graph);
  for (const Agent agent : agents) {
    Side& side = *(sides_[agent] = std::make_unique<Side>(Side{endings, {graph, *endings, agent, endless}}));
    const Found& first = sides_[agents[0]]->found;
    side.found = is_opposed && agent != agents[0]
                     ? Found{std::make_unique<Complement>(*first.values, *sum), first.method}
                     : find_values(side.stakes, options.cycles);
  }
}

Expectation::~Expectation() = default;

std::string Expectation::method() const {
  std::string method = "expectiminimax";
  for (const auto& entry : sides_) {
    if (method != "interval iteration") method = entry.second->found.method;
  }
  return method;
}

Worth Expectation::value(StateId id, Agent agent) const {
  return worth_of(sides_.at(agent)->found.values->of(id));
}

std::vector<Action> Expectation::best(StateId id, Agent agent) const {
  if (graph_.terminal(id)) return {};
  Stage stage(graph_, agent);
  return actions_at(id, agent, best_rows(stage, id, *sides_.at(agent)->found.values));
}

std::vector<Action> Expectation::preferred(StateId id, Agent agent) {
  std::vector<Action> actions = best(id, agent);
  if (actions.size() <= 1) return actions;
  Side& side = *sides_.at(agent);
  if (std::ranges::count(side.component, id) == 0) {
    graph_.for_each_component([&](const StateGraph::Component& component) {
      if (!component.cyclic || std::ranges::count(component.states, id) == 0) return;
      side.gaining_rows = rows_that_gain(side.stakes, component.states, *side.found.values);
      side.component = component.states;
    });
  }
  const auto row = side.gaining_rows.find(id);
  return row != side.gaining_rows.end() ? actions_at(id, agent, {row->second}) : actions;
}

std::vector<Action> Expectation::actions_at(StateId id, Agent agent,
                                            const std::vector<std::size_t>& positions) const {
  const std::vector<Action> legal = graph_.model().legal_actions(graph_.state(id), agent).members();
  std::vector<Action> actions;
  for (const std::size_t position : positions) actions.push_back(legal[position]);
  std::sort(actions.begin(), actions.end());
  return actions;
}

}  // namespace gdlz
