#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "program.hpp"

namespace gdlz::kif {

// The instances of the rules that may ever apply, without what is static.
struct GroundRules {
  struct Instance {
    Term head;
    std::uint32_t first;  // in `literals`
    std::uint32_t size;
  };

  std::vector<Instance> instances;
  std::vector<std::uint32_t> literals;   // twice the atom, plus 1 if it is negated
  std::vector<std::vector<Term>> atoms;  // by relation: those that may ever hold
  std::vector<Term> initial;             // `true` atoms
};

// Throws LimitReached when the game has too many.
GroundRules ground(Program& program, const Budget& budget);

}  // namespace gdlz::kif
