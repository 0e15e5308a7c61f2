#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

enum class Method : std::uint8_t { Cheapest, Search, Pattern, AlphaBeta, Parts, BreadthFirst };
enum class Wanted : std::uint8_t { Answer, Line };

// Best play from one position.
struct Answer {
  std::vector<Agent> winners;  // who can force a win
  std::vector<Integer> values;
  std::vector<ActionSet> best;     // by agent: the actions that keep its value
  bool has_all_best = true;        // the others may be too hard to find
  bool has_too_many_best = false;  // if it has not all: they are too many, as for a pattern
  std::optional<Integer> grundy;
  std::string method = "search";
  std::vector<std::string> account;  // of a pattern, in sentences
  std::string dot;                   // its automaton
  std::size_t states = 0;            // that were searched

  std::optional<Path> line;   // if it was wanted: the path that was given, and then best play
  bool has_best_pace = true;  // in the line, the winner is proved to hurry and the loser to delay
};

// For the end of a path: by the method that is likely to cost least, and then by the others that fit the
// game. Throws LimitReached if none gives an answer. Only the state graph is shared: the first rank tries the
// other methods by itself, and alone returns.
Answer solve(const Path& path, const SearchOptions& options, Method method = Method::Cheapest,
             Wanted wanted = Wanted::Answer, const Sharing& sharing = {});

}  // namespace gdlz
