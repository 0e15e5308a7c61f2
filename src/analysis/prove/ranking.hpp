#pragma once

#include "system.hpp"

namespace gdlz::smt {

// A sum of terms with weights. A formula among them counts 1 when it is true.
struct Rank {
  std::vector<std::pair<Integer, Expr>> parts;

  std::string encoded(Encoding& encoding, std::size_t stage) const;
  // That it is not negative at the stage, and lower at the next.
  std::string falls(Encoding& encoding, std::size_t stage) const;
  std::string str(const Signature& signature) const;
};

// A rank that is not negative before the end and falls with each step, in the states of the invariant. It is
// put together from the guessed inequalities that hold there.
std::optional<Rank> find_rank(System& system, const Exprs& invariant, const Exprs& guesses);

}  // namespace gdlz::smt
