#pragma once

#include "../rules/program.hpp"
#include "effort.hpp"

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

  void add(Term head, const TermList& body) {
    instances.push_back(
        {head, static_cast<std::uint32_t>(literals.size()), static_cast<std::uint32_t>(body.size())});
    literals.insert(literals.end(), body.begin(), body.end());
  }
};

// Once a relation has more than `many_atoms`, it starts again, with the large relations limited to what their
// callers ask for. Throws LimitReached when the game has too many instances.
GroundRules ground(Program& program, Effort& effort, std::size_t many_atoms);

}  // namespace gdlz::kif
