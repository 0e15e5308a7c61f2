#pragma once

#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// Gives each distinct subformula a number, once formulas are rewritten to ¬, ∧ and ○.
class Subformulas {
 public:
  // Gives the number of what an atom is translated to.
  using Atoms = std::function<std::size_t(Expr atom)>;

  explicit Subformulas(Formulas& formulas) : formulas_(formulas) {}

  std::size_t size() const { return count_; }
  std::size_t add(Expr formula, const Atoms& atoms = {});
  // A number for a subformula that is known to be new.
  std::size_t add_new() { return count_++; }
  void for_each_conjunction(const std::function<void(std::size_t left, std::size_t right)>& visit) const;

 private:
  using Key = std::array<std::size_t, 3>;

  std::size_t compound(Kind kind, std::size_t a, std::size_t b = 0);
  std::size_t negation(std::size_t a) { return compound(Kind::Not, a); }
  std::size_t either(std::size_t a, std::size_t b) {
    return negation(compound(Kind::And, negation(a), negation(b)));
  }
  std::size_t implication(std::size_t a, std::size_t b) {
    return negation(compound(Kind::And, a, negation(b)));
  }
  std::size_t rewritten(Expr formula, const Atoms& atoms);

  Formulas& formulas_;
  std::array<std::unordered_map<Expr, std::size_t>, 2> written_;  // without and with `atoms`
  std::unordered_map<Key, std::size_t, boost::hash<Key>> compounds_;
  std::size_t count_ = 0;
};

// |Sub(Σ)|: the distinct subformulas of ground formulas.
std::size_t count_subformulas(Formulas& formulas, const Exprs& ground);

// The formula nodes of formulas as they stand: quantifiers unexpanded, and each repeat counted again.
Integer count_written(const Exprs& formulas, const std::function<Integer(Expr atom)>& nodes_of_atom = {});

}  // namespace gdlz
