#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

enum class Method : std::uint8_t { Cheapest, Search, Pattern };

// Best play from one position.
struct Answer {
  std::vector<Agent> winners;  // who can force a win
  std::vector<Integer> values;
  std::vector<ActionSet> best;  // by agent: the actions that keep its value
  bool has_all_best = true;     // a pattern may have too many to find
  std::optional<Integer> grundy;
  std::string method = "search";
  std::vector<std::string> account;  // of a pattern, in sentences
  std::string dot;                   // its automaton
  std::size_t states = 0;            // that were searched
};

// For the end of a path: by a proved pattern or by search, whichever is likely to cost less, and then by the
// other. Throws LimitReached if neither gives an answer.
Answer solve(const Path& path, const SearchOptions& options, Method method = Method::Cheapest);

}  // namespace gdlz
