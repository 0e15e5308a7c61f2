#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/game.hpp"

// Proves a claim, or that play ends, for all values of a game's params, by encoding its rules for Z3.
// Invariants come from guesses pruned by Houdini, Karr's analysis and Spacer; termination from a linear
// ranking function. Counterexamples come from bounded model checking, and are replayed on the real model.
namespace gdlz {

struct ProofJob {
  GameFamily game;
  std::vector<std::string> for_all;  // params
  std::vector<SourcePtr> assumptions;
  SourcePtr claim;  // without one: that every play ends
  SourcePtr rank;
  Budget budget{.timeout = 30};
};

struct ParamValue {
  bool is_list;
  std::vector<Integer> items;

  std::string str() const;  // as --set takes it
};

struct Refutation {
  std::map<std::string, ParamValue> params;
  // A complete path and the stage at which the claim is false, or moves that return to the state of that
  // stage.
  std::string moves;
  std::size_t stage = 0;
};

struct Proof {
  std::optional<Refutation> refutation;  // confirmed on the real model
  std::string invariant;                 // confirmed by queries of its own
  std::string rank;
  Diagnostics warnings;
};

// Over unbounded integers, with Z3. Throws LimitReached, with the reason, when the answer is unknown.
Proof prove(const ProofJob& job);

// Whether `prove` takes claims of this form.
bool is_provable_form(Expr claim);

}  // namespace gdlz
