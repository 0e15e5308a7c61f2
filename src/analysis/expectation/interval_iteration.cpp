// Value iteration from above, for each side. Alone it would stall wherever a side can go round in circles,
// since each node there takes its ceiling from the next. But a side that its rival holds in a trap gets no
// more than endless play or its best way out, so the ceilings of traps are lowered to that ("deflating").
#include "interval_iteration.hpp"

#include "gdlz/kernel/base/components.hpp"

namespace gdlz::expectation {
namespace {

// Successors come first as far as cycles allow, so that one sweep carries news a long way.
std::vector<NodeId> depth_first_order(const Arena& arena) {
  std::vector<NodeId> order;
  std::vector<bool> is_met(arena.size());
  is_met[0] = true;
  for (std::vector<std::pair<NodeId, EdgeId>> open{{0, arena.places[0].first}}; !open.empty();) {
    const NodeId node = open.back().first;
    if (open.back().second == arena.places[node].end) {
      if (arena.mover(node) != Mover::Exit) order.push_back(node);
      open.pop_back();
    } else if (const NodeId next = arena.targets[open.back().second++]; !is_met[next]) {
      is_met[next] = true;
      open.emplace_back(next, arena.places[next].first);
    }
  }
  return order;
}

// One side's ceilings.
class Descent {
 public:
  Descent(const Arena& arena, Mover side, std::vector<Ceilings>& ceilings, Ceilings endless)
      : arena_(arena),
        side_(side),
        own_(side == Mover::Max ? &Ceilings::of_max : &Ceilings::of_min),
        ceilings_(ceilings),
        endless_(endless.*own_) {}

  // Whether anything was lowered.
  bool sweep(const std::vector<NodeId>& order) {
    bool has_lowered = false;
    for (const NodeId node : order) has_lowered = lower(node, from_successors(node)) || has_lowered;
    for (Region& region : regions_) {
      region.ceiling = endless_;
      for (const NodeId next : region.ways_out) region.ceiling = std::max(region.ceiling, at(next));
      for (const std::size_t next : region.below)
        region.ceiling = std::max(region.ceiling, regions_[next].ceiling);
      for (const NodeId node : region.nodes) has_lowered = lower(node, region.ceiling) || has_lowered;
    }
    return has_lowered;
  }

  // Looks for a trap among the edges that now seem best, give or take `slack`. Any trap gives sound ceilings,
  // and such a one is what can hold them up. Returns whether there is one.
  bool find_trap(Units slack) {
    std::vector<Units> best(arena_.size());
    for (NodeId node = 0; node < arena_.size(); ++node) {
      if (arena_.mover(node) != Mover::Exit) best[node] = from_successors(node);
    }
    const auto seems_best = [&](NodeId node, EdgeId edge) {
      const Units after = at(arena_.targets[edge]);
      return arena_.mover(node) == Mover::Chance ||
             std::max(after, best[node]) - std::min(after, best[node]) <= slack;
    };
    const Trap trap(arena_, rival_of(side_), [&](NodeId node) { return at(node) > endless_; }, seems_best);
    regions_.clear();
    Edges inner;
    for (NodeId node = 0; node < arena_.size(); ++node) {
      for (const EdgeId edge : arena_.edges(node)) {
        if (trap.holds[node] && trap.holds[arena_.targets[edge]] && seems_best(node, edge))
          inner.emplace_back(node, arena_.targets[edge]);
      }
    }
    if (!inner.empty()) split(trap, inner, seems_best);
    return !inner.empty();
  }

 private:
  // A strongly connected part of a trap.
  struct Region {
    std::vector<NodeId> nodes;
    std::vector<NodeId> ways_out;
    std::vector<std::size_t> below;  // the earlier regions to which it leads
    Units ceiling = whole_range;
  };

  Units at(NodeId node) const { return ceilings_[node].*own_; }

  bool lower(NodeId node, Units ceiling) {
    Units& own = ceilings_[node].*own_;
    return ceiling < std::exchange(own, std::min(own, ceiling));
  }

  Units from_successors(NodeId node) const {
    const std::span<const NodeId> successors = arena_.successors(node);
    if (arena_.mover(node) == Mover::Chance)
      return mean_rounded_up(successors, [this](NodeId next) { return at(next); });
    Units best = at(successors[0]);
    for (const NodeId next : successors.subspan(1))
      best = arena_.mover(node) == side_ ? std::max(best, at(next)) : std::min(best, at(next));
    return best;
  }

  void split(const Trap& trap, const Edges& inner, const std::function<bool(NodeId, EdgeId)>& seems_best) {
    const std::vector<std::uint32_t> component = components_of(arena_.size(), inner);
    std::vector<std::uint32_t> numbers;
    for (const auto& edge : inner) numbers.push_back(component[edge.first]);
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    const auto region_of = [&](NodeId node) {
      return static_cast<std::size_t>(std::ranges::lower_bound(numbers, component[node]) - numbers.begin());
    };
    regions_.resize(numbers.size());
    for (const auto& [from, to] : inner) {
      if (component[from] != component[to]) regions_[region_of(from)].below.push_back(region_of(to));
    }
    for (NodeId node = 0; node < arena_.size(); ++node) {
      if (!trap.holds[node]) continue;
      Region& region = regions_[region_of(node)];
      region.nodes.push_back(node);
      for (const EdgeId edge : arena_.edges(node)) {
        const NodeId next = arena_.targets[edge];
        if (arena_.mover(node) == side_ && component[next] != component[node] && !seems_best(node, edge))
          region.ways_out.push_back(next);
      }
    }
  }

  const Arena& arena_;
  Mover side_;
  Units Ceilings::* own_;
  std::vector<Ceilings>& ceilings_;
  Units endless_;
  std::vector<Region> regions_;
};

}  // namespace

void narrow(const Arena& arena, std::vector<Ceilings>& ceilings, Ceilings endless, Units tolerance,
            const std::function<bool(std::uint64_t work)>& goes_on) {
  const std::vector<NodeId> order = depth_first_order(arena);
  std::array sides{Descent(arena, Mover::Max, ceilings, endless),
                   Descent(arena, Mover::Min, ceilings, endless)};
  Units allowed = tolerance;
  for (const auto& exit : arena.exits) allowed = std::max(allowed, ceilings[exit.first].gap() + tolerance);
  const auto is_wide = [&](NodeId node) { return ceilings[node].gap() > allowed; };

  // A search for traps costs about as much as this many sweeps, so it grows rare while it finds none.
  constexpr std::uint64_t least_wait = 16;
  std::uint64_t wait = 2 * least_wait;
  std::uint64_t sweeps = 0;
  Units slack = 0;
  while (std::ranges::any_of(order, is_wide) && goes_on(2 * arena.targets.size())) {
    bool has_lowered = false;
    for (Descent& side : sides) has_lowered = side.sweep(order) || has_lowered;
    if (!has_lowered && sweeps == 0) {
      // Rounding can hide a tie.
      if (slack > whole_range / parts_of_the_range) return;
      slack = 8 * slack + 1;
    }
    if (++sweeps < wait && has_lowered) continue;
    bool has_trap = false;
    for (Descent& side : sides) has_trap = side.find_trap(slack) || has_trap;
    wait = has_trap || !has_lowered ? least_wait : 2 * wait;
    sweeps = 0;
  }
}

}  // namespace gdlz::expectation
