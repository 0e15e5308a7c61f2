#include "values.hpp"

namespace gdlz::expectation {
namespace {

class CeilingTable final : public Values {
 public:
  explicit CeilingTable(const Stakes& stakes)
      : ceilings(stakes.graph.size()),
        least_(stakes.range.low),
        unit_((stakes.range.high - stakes.range.low) / whole_range) {}

  Bounds of(StateId id) const override {
    return {least_ + unit_ * (whole_range - ceilings[id].of_min), least_ + unit_ * ceilings[id].of_max};
  }

  Ceilings around(const Fraction& value) const {
    const Fraction units = unit_ == 0 ? Fraction() : (value - least_) / unit_;
    const Units below = mpz_class(units).get_ui();
    return {below + (units == below ? 0 : 1), whole_range - below};
  }

  std::vector<Ceilings> ceilings;

 private:
  Fraction least_;
  Fraction unit_;
};

Ceilings from_successors(const Stage& stage, const std::vector<Ceilings>& ceilings) {
  const auto mean = [&](std::span<const StateId> cell, Units Ceilings::* side) {
    return mean_rounded_up(cell, [&](StateId id) { return ceilings[id].*side; });
  };
  return {stage.maximin([&](std::span<const StateId> cell) { return mean(cell, &Ceilings::of_max); }),
          whole_range - stage.maximin([&](std::span<const StateId> cell) {
            return whole_range - mean(cell, &Ceilings::of_min);
          })};
}

}  // namespace

std::unique_ptr<Values> bound_values(const Stakes& stakes,
                                     const std::function<bool(std::uint64_t)>& goes_on) {
  const StateGraph& graph = stakes.graph;
  auto table = std::make_unique<CeilingTable>(stakes);
  std::vector<Ceilings>& ceilings = table->ceilings;
  std::vector<Ceilings> rewards;
  for (const Fraction& reward : stakes.rewards) rewards.push_back(table->around(reward));
  const Ceilings endless = table->around(stakes.endless);
  // Play may pass through every cycle, and each adds to the gap.
  const Units tolerance = whole_range / parts_of_the_range / std::max<std::size_t>(count_cycles(graph), 1);

  Stage stage(graph, stakes.agent);
  ArenaBuilder builder(graph);
  bool is_ended = false;
  const auto has_done = [&](std::uint64_t work) { return !(is_ended = is_ended || !goes_on(work)); };
  graph.for_each_component([&](const StateGraph::Component& component) {
    const std::span<const StateId> states = component.states;
    if (is_ended) return;
    if (graph.terminal(states[0])) {
      ceilings[states[0]] = rewards[stakes.endings.outcome_of[states[0]]];
    } else if (!component.cyclic) {
      stage.load(states[0]);
      ceilings[states[0]] = from_successors(stage, ceilings);
      has_done(stage.size());
    } else {
      const Arena arena = builder.arena_of(states, stage);
      std::vector<Ceilings> own(arena.size());
      for (const auto& [node, id] : arena.exits) own[node] = ceilings[id];
      narrow(arena, own, endless, tolerance, has_done);
      for (std::size_t i = 0; i < states.size(); ++i) ceilings[states[i]] = own[i];
    }
  });
  if (is_ended) return nullptr;
  return table;
}

}  // namespace gdlz::expectation
