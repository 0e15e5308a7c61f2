#pragma once

#include <deque>

#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz {

// Work that is tried once a search has found more than so many states. The search waits meanwhile, and goes
// on from where it was if that gives no answer.
struct Detour {
  std::uint64_t after;
  std::function<std::optional<Answer>()> attempt;
};

inline Answer with_detours(SearchOptions options, std::deque<Detour> detours,
                           const std::function<Answer(const SearchOptions&)>& search) {
  struct Answered {};
  std::optional<Answer> found;
  options.budget.progress = [&, show = options.budget.progress](std::uint64_t states) {
    if (show) show(states);
    while (!detours.empty() && states > detours.front().after) {
      const Detour detour = std::move(detours.front());
      detours.pop_front();
      if ((found = detour.attempt())) throw Answered();
    }
  };
  try {
    return search(options);
  } catch (const Answered&) {
    return std::move(*found);
  }
}

}  // namespace gdlz
