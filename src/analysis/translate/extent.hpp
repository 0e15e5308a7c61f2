#pragma once

#include <set>

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

// The integers that occur in a game or on a path.
struct Extent {
  Interval bounds{0, 0};
  std::vector<Interval> variables;
  Interval parameters{0, 0};  // of legal actions
  std::vector<std::set<Integer>> rewards;

  // The bounds and nothing more: what is known without a search.
  static Extent within(const Model& model, const Interval& bounds);
};

// Definition 6 gives its bounds.
Extent extent_of(const Path& path);
// Of the reachable states. Throws Error, with the path, if one lies outside the given bounds.
Extent extent_of(const Model& model, const std::optional<Interval>& bounds, const SearchOptions& options,
                 bool with_rewards);

// For a game that is too large for a quick search: the given bounds, or else those of its first states, if
// induction on the rules shows that play never leaves them.
std::optional<Interval> bounds_by_induction(const Model& model, const std::optional<Interval>& bounds,
                                            const Budget& budget);

}  // namespace gdlz
