#pragma once

#include "arena.hpp"

namespace gdlz::expectation {

// A value in fixed point: 0 is the least reward and `whole_range` the greatest. Every division rounds to the
// safe side, so no rounding error goes uncounted.
using Units = std::uint64_t;
inline constexpr Units whole_range = Units{1} << 62U;

// An upper bound on what each side gets. The two get the whole range between them, so Min's is a lower bound
// for Max.
struct Ceilings {
  Units of_max = whole_range;
  Units of_min = whole_range;

  Units gap() const { return of_max + of_min - whole_range; }
};

template <class Items, class UnitsOf>
Units mean_rounded_up(const Items& items, const UnitsOf& units_of) {
  if (items.size() == 1) return units_of(items[0]);
  __uint128_t sum = items.size() - 1;
  for (const auto item : items) sum += units_of(item);
  return static_cast<Units>(sum / items.size());
}

// Lowers the ceilings of the nodes, given those of the exits, until no gap exceeds theirs by more than
// `tolerance`, or rounding stops all progress. `goes_on` is told of the edges visited, and can end it early.
void narrow(const Arena& arena, std::vector<Ceilings>& ceilings, Ceilings endless, Units tolerance,
            const std::function<bool(std::uint64_t work)>& goes_on);

}  // namespace gdlz::expectation
