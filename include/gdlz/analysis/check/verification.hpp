#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/path.hpp"

// Model checking of whole games. An invariant is checked by a breadth-first search for a state that breaks
// it; any other formula by searching the product of the game with the automaton of its negation.
// exploration.hpp finds the defects of a game, and explanation.hpp says why a formula has its value.
namespace gdlz {

struct Counterexample {
  Path path;  // complete
  std::size_t stage;
  Rule rule;  // the formula that is false there
};

struct Verdict {
  std::optional<Counterexample> counterexample;
  std::uint64_t states = 0;  // of the game if the formulas hold, and otherwise those searched
  // If the formulas hold: the states on no complete path, in which nothing was checked.
  std::uint64_t dead_ends = 0;
  std::optional<Path> to_dead_end;
  bool is_by_pattern = false;  // then `states` counts the small positions from which that was guessed
};

// M ⊨ φ for each formula: it holds at every stage of every complete path. Algorithm 1 has confirmed
// any counterexample. Throws Error for a game without a complete path.
Verdict verify(const Model& model, const std::vector<Rule>& formulas, const SearchOptions& options,
               const Sharing& sharing = {});

// Throws Error, with a shortest path, for a state in which an agent cannot move or has no reward at the end.
void require_playable(const Model& model, const SearchOptions& options, const Sharing& sharing = {});

// Σ and the claims.
std::vector<Rule> rules_and_claims(const RuleSet& rules);

}  // namespace gdlz
