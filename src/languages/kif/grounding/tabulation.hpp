#pragma once

#include "../proving/prover.hpp"
#include "gdlz/kernel/model/row.hpp"
#include "grounder.hpp"

namespace gdlz::kif {

// Lists all the states of a game with the prover, a little at a time. If they are few, their table is a
// ground form of the game, however many instances its rules have.
class Tabulation {
 public:
  Tabulation(Program program, const Budget& budget);

  // Goes on until it has taken that many steps in all, or sees that they will not do. True once it is done.
  bool advance(std::uint64_t steps);
  // These rules hold for the reachable states only.
  GroundRules rules();
  // With the terms of those rules.
  const Program& program() const { return program_; }

 private:
  struct Transition {
    TermList moves;  // the `does` atoms of the roles that had a choice
    std::size_t target;
  };
  struct Entry {
    std::vector<Term> holding;  // `terminal`, `legal` and `goal` atoms
    std::vector<Transition> transitions;
  };

  void spend(std::uint64_t steps);
  std::size_t number_of(std::vector<Term> facts);
  Entry expand(std::size_t state);
  std::vector<Term> identify_states(GroundRules& ground);

  Program program_;
  const Budget& budget_;
  Prover prover_;
  RowSet states_;  // each its sorted `true` atoms
  std::vector<Entry> entries_;
  std::uint64_t steps_ = 0;
  std::uint64_t allowance_ = 0;
  std::uint64_t expected_ = 0;  // steps, for the states that are known
  std::uint64_t steps_at_first_ = 0;
};

}  // namespace gdlz::kif
