#pragma once

#include <memory>

#include "../rules/terms.hpp"

namespace gdlz::kif {

// The atoms that fit one literal, each with the values of the literal's variables, indexed by
// whichever of these are bound when it is asked.
class MatchTable {
 public:
  // A chain of rows, which may hold some that do not fit.
  struct Candidates {
    std::uint32_t count = 0;
    std::uint32_t last = 0;
    const std::vector<std::uint32_t>* previous = nullptr;

    std::uint32_t before(std::uint32_t row) const { return previous != nullptr ? (*previous)[row] : row - 1; }
  };

  explicit MatchTable(TermList variables) : variables_(std::move(variables)) {}

  void add(Term atom, const Bindings& bindings);
  Candidates candidates(const Bindings& bindings);
  Term atom(std::uint32_t row) const { return atoms_[row]; }
  bool bind(std::uint32_t row, Bindings& bindings) const;

 private:
  struct Index {
    std::uint64_t columns;
    HashIndex by_hash;
    std::vector<Candidates> chains;
    std::vector<std::uint32_t> previous;
  };

  void catch_up(Index& index) const;

  TermList variables_;
  std::vector<Term> atoms_;
  std::vector<Term> values_;
  std::vector<std::unique_ptr<Index>> indices_;
};

}  // namespace gdlz::kif
