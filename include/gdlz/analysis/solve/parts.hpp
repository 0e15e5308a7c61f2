#pragma once

#include "gdlz/analysis/solve/alpha_beta.hpp"

namespace gdlz {

// Solves a game such as Domineering or Clobber, in which two agents alternate until one has no move, and a
// move asks for some facts and sets some. A position is kept as the set of its parts that no move can join,
// and a small part as its value in Conway's theory. The agents may have different moves.
class PartsSolver {
 public:
  // Throws Unsuited unless the game's circuit proves that it is of this kind. A small part has at most so
  // many facts.
  PartsSolver(const Model& model, const Budget& budget, std::size_t small_part = 12);
  ~PartsSolver();
  PartsSolver(const PartsSolver&) = delete;
  PartsSolver& operator=(const PartsSolver&) = delete;

  // What has been solved lasts from call to call, even one that reached a limit.
  void set_budget(const Budget& budget);
  // Once the winner and one best move are known, the others get a limited effort; without `with_all_best`,
  // none.
  Answer answer(const Path& path, bool with_all_best = true);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace gdlz
