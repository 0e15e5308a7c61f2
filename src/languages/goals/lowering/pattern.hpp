#pragma once

#include "conditions.hpp"

namespace gdlz::goals {

// A preference's body as a temporal formula (section 2 of the specification), and as that formula's position
// automaton (Glushkov's). A stretch of play satisfies it if its states walk from a first position to a last.
struct Pattern {
  // It takes one state, in which its guard holds.
  struct Position {
    Expr guard = nullptr;
    Expr measure = nullptr;
    std::vector<std::size_t> next;  // itself or later ones
    bool is_first = false;
    bool is_last = false;
    std::optional<std::size_t> held;  // in a hold: the position whose guard it holds
  };

  Expr formula = nullptr;
  std::vector<Position> positions;
  std::vector<Columns::Need> needs;  // each is met in some state of every match
  // Without forks, an attempt that is further along started no later than one behind it.
  bool forks = false;
};

Pattern pattern_of(Conditions& conditions, const Form& body);

}  // namespace gdlz::goals
