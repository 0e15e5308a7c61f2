#include "outlook.hpp"

namespace gdlz::expectation {
namespace {

Bounds mean_of(const std::vector<Bounds>& all) {
  Bounds sum;
  for (const auto& [low, high] : all) sum = {sum.low + low, sum.high + high};
  return {sum.low / all.size(), sum.high / all.size()};
}

Bounds least_of(const std::vector<Bounds>& all) {
  return {std::ranges::min(all, {}, &Bounds::low).low, std::ranges::min(all, {}, &Bounds::high).high};
}

}  // namespace

std::vector<std::size_t> best_rows(Stage& stage, StateId id, const Values& values) {
  stage.load(id);
  std::vector<Bounds> rows;
  for (std::size_t row = 0; row < stage.rows(); ++row) {
    std::vector<Bounds> cells;
    for (std::size_t column = 0; column < stage.columns(); ++column) {
      std::vector<Bounds> outcomes;
      for (const StateId next : stage.cell(row, column)) outcomes.push_back(values.of(next));
      cells.push_back(mean_of(outcomes));
    }
    rows.push_back(least_of(cells));
  }
  const Fraction assured = std::ranges::max(rows, {}, &Bounds::low).low;
  std::vector<std::size_t> best;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].high >= assured) best.push_back(row);
  }
  return best;
}

std::unordered_map<StateId, std::size_t> rows_that_gain(const Stakes& stakes, std::span<const StateId> states,
                                                        const Values& values) {
  Stage stage(stakes.graph, stakes.agent);
  const Arena arena = ArenaBuilder(stakes.graph).arena_of(states, stage);
  std::vector<Bounds> bounds(arena.size());
  for (const auto& [node, id] : arena.exits) bounds[node] = values.of(id);
  // A node within a state was made after its successors.
  for (NodeId node = 0; node < arena.size(); ++node) {
    if (node < states.size()) bounds[node] = values.of(states[node]);
    if (node < states.size() || arena.mover(node) == Mover::Exit) continue;
    std::vector<Bounds> after;
    for (const NodeId next : arena.successors(node)) after.push_back(bounds[next]);
    bounds[node] = arena.mover(node) == Mover::Min ? least_of(after) : mean_of(after);
  }
  const auto may_be_best = [&](NodeId node, EdgeId edge) {
    const Bounds& after = bounds[arena.targets[edge]];
    return arena.mover(node) == Mover::Max ? after.high >= bounds[node].low : after.low <= bounds[node].high;
  };
  const Trap trap(
      arena, Mover::Min, [&](NodeId node) { return bounds[node].low > stakes.endless; }, may_be_best);
  std::unordered_map<StateId, std::size_t> rows;
  for (NodeId node = 0; node < states.size(); ++node) {
    if (trap.way_out[node] != Trap::none) rows[states[node]] = trap.way_out[node] - arena.places[node].first;
  }
  return rows;
}

}  // namespace gdlz::expectation
