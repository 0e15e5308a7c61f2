#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "gdlz/kernel/base/hash_index.hpp"
#include "gdlz/languages/kif/notation.hpp"

namespace gdlz::kif {

using Term = std::uint32_t;
using TermList = boost::container::small_vector<Term, 12>;

using Cells = std::span<const Term>;
inline Cells cells_of(const TermList& list) { return {list.data(), list.size()}; }

// Quicker than memcmp on so few.
inline bool starts_with(const Term* cells, Cells start) {
  return std::ranges::all_of(start, [&](Term term) { return term == *cells++; });
}

// Stands for any term. A variable that is not bound has it as its value.
inline constexpr Term wildcard = 0;

// The values of a rule's variables, with a trail by which bindings are undone.
class Bindings {
 public:
  explicit Bindings(std::size_t variables) : values_(variables, wildcard) {}

  Term operator[](std::size_t variable) const { return values_[variable]; }
  // False if the variable has another value.
  bool bind(std::uint32_t variable, Term value) {
    if (values_[variable] != wildcard) return values_[variable] == value;
    values_[variable] = value;
    trail_.push_back(variable);
    return true;
  }
  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) values_[trail_.back()] = wildcard;
  }

 private:
  TermList values_;
  TermList trail_;
};

// Each distinct term or atom, once. Making one may throw LimitReached.
class Terms {
 public:
  explicit Terms(Notation notation);

  Notation notation() const { return notation_; }
  Term constant(const std::string& name);
  // The wildcard if the game has no such name.
  Term find_constant(const std::string& name) const;
  Term variable(std::uint32_t number);
  // A new constant, which is never printed.
  Term nameless();
  Term make(Term functor, const TermList& arguments) { return make_from(functor, cells_of(arguments)); }
  Term make_from(Term functor, Cells arguments);

  std::size_t size() const { return nodes_.size(); }
  bool is_ground(Term term) const { return nodes_[term].ground; }
  bool is_variable(Term term) const { return term != wildcard && nodes_[term].functor == wildcard; }
  std::uint32_t number_of(Term variable) const { return nodes_[variable].first; }
  // A constant is its own functor.
  Term functor(Term term) const { return nodes_[term].functor; }
  std::size_t arity(Term term) const { return nodes_[term].arity; }
  Term argument(Term term, std::size_t position) const { return arguments_[nodes_[term].first + position]; }
  TermList arguments(Term term) const {
    if (arity(term) == 0) return {};
    const Term* first = arguments_.data() + nodes_[term].first;
    return {first, first + arity(term)};
  }
  // Of its functor, which is no variable.
  const std::string& name(Term term) const { return names_[nodes_[functor(term)].first]; }
  bool is_cons(Term term) const { return arity(term) == 2 && name(term) == "cons"; }
  bool is_nil(Term term) const { return term != wildcard && term == find_constant("nil"); }
  std::string text(Term term) const;
  const std::vector<std::string>& names() const { return names_; }

  // The functor with wildcards for arguments.
  Term outline(Term term) { return make(functor(term), TermList(arity(term), wildcard)); }
  Term instantiate(Term pattern, const Bindings& bindings);
  // Binds the pattern's variables to the ground parts of the value. It may bind some though it fails.
  bool match(Term pattern, Term value, Bindings& bindings) const;
  bool match_all(const TermList& patterns, const Term* values, Bindings& bindings) const {
    return std::ranges::all_of(patterns, [&](Term pattern) { return match(pattern, *values++, bindings); });
  }
  // Whether two terms are alike wherever neither has a variable or a wildcard.
  bool overlap(Term a, Term b) const;
  // Whether it has no variable but those with these numbers.
  bool is_bound(Term term, const TermList& numbers) const;
  // Adds the numbers that are not there yet.
  void add_variables(Term term, TermList& numbers) const;

 private:
  struct Node {
    Term functor;
    std::uint32_t first;  // of its arguments; a constant's name; a variable's number
    std::uint32_t arity;
    std::uint16_t depth;
    bool ground;
  };

  std::string infix_text(Term term) const;

  Notation notation_;
  std::vector<Node> nodes_;
  std::vector<Term> arguments_;
  HashIndex index_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, Term> constants_;
  std::vector<Term> variables_;
};

inline bool contains(const TermList& list, Term term) { return std::ranges::find(list, term) != list.end(); }

}  // namespace gdlz::kif
