#pragma once

#include <functional>
#include <map>

#include "gdlz/kernel/base/budget.hpp"
#include "numeration.hpp"

// Sets of tuples of natural numbers, as automata that read their digits side by side, the highest first. They
// are closed under the connectives and quantifiers, and include linear arithmetic (Büchi; Frougny for
// Fibonacci).
namespace gdlz::patterns {

using Track = int;
using Tracks = std::vector<Track>;  // in rising order
using Values = std::map<Track, Integer>;
using Weights = std::map<Track, Word>;

// The method does not apply, or needs more than it may have. Whoever asked then searches.
class NoPattern : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A minimal deterministic automaton that starts in state 0. A letter has a digit of each track, that of the
// first being its least significant. Leading zeros change nothing, and no ill-formed number is accepted.
struct Dfa {
  Tracks tracks;
  std::size_t letters = 1;
  std::vector<std::uint32_t> next;  // by state, then letter
  std::vector<std::uint8_t> accepts;

  static constexpr std::uint32_t none = UINT32_MAX;
  std::size_t size() const { return accepts.size(); }
  std::uint32_t step(std::size_t state, std::size_t letter) const { return next[state * letters + letter]; }
  bool is_empty() const { return size() == 1 && accepts[0] == 0; }
  std::uint32_t dead_state() const;  // from which nothing is accepted, or `none`
  bool operator==(const Dfa&) const = default;
};

// Makes and combines the automata of one numeration. All of it is exact. Throws NoPattern for an automaton
// that is too large, and LimitReached when the budget is spent.
class Automata {
 public:
  Automata(Numeration numeration, Budget budget) : numeration_(numeration), budget_(std::move(budget)) {}

  const Numeration& numeration() const { return numeration_; }
  const Budget& budget() const { return budget_; }
  void set_budget(Budget budget) { budget_ = std::move(budget); }

  static Dfa truth(bool value) { return {{}, 1, {0}, {static_cast<std::uint8_t>(value)}}; }
  Dfa all_numbers(const Tracks& tracks) const;
  // Whether `constant` plus the weighted tracks is 0, or with `or_less` at most 0.
  Dfa linear(Weights weights, const Integer& constant, bool or_less) const;
  Dfa equal_to(Track track, const Integer& value) const;
  Dfa xor_is_zero(const Tracks& tracks) const;

  Dfa both(const Dfa& a, const Dfa& b) const { return product(a, b, 0b1000); }
  Dfa either(const Dfa& a, const Dfa& b) const { return well_formed(product(a, b, 0b1110)); }
  Dfa without(const Dfa& a, const Dfa& b) const { return well_formed(product(a, b, 0b0100)); }
  Dfa just_one(const Dfa& a, const Dfa& b) const { return well_formed(product(a, b, 0b0110)); }
  Dfa negation(const Dfa& a) const { return without(truth(true), a); }
  Dfa exists(const Tracks& hidden, const Dfa& a) const;
  Dfa renamed(const Dfa& a, const std::map<Track, Track>& names) const;

  bool accepts(const Dfa& a, const Values& values) const;
  // Up to `most` values of the other tracks with which these are accepted, the least first.
  std::vector<Values> solutions(const Dfa& a, const Values& known, std::size_t most) const;

  // The automaton of all states that `step` leads to from `start`, which are keys of the caller's choice.
  Dfa explored(const Tracks& tracks, std::uint64_t start,
               const std::function<std::uint64_t(std::uint64_t, std::size_t)>& step,
               const std::function<bool(std::uint64_t)>& accepts) const;
  Dfa minimal(const Dfa& a) const;
  std::size_t letters_for(std::size_t tracks) const;
  // For each letter over `whole`, its letter over `part`, whose tracks may stand in any order.
  std::vector<std::uint32_t> parts_of_letters(const Tracks& whole, const std::vector<Track>& part) const;

 private:
  // Bit 2a + b of the table says whether the result accepts.
  Dfa product(const Dfa& a, const Dfa& b, unsigned table) const;
  Dfa well_formed(const Dfa& a) const { return numeration_.q == 0 ? a : both(a, all_numbers(a.tracks)); }
  void require_room(const Dfa& growing) const;
  // The letters that spell the known values, with zeros on the other tracks and `padding` zeros before.
  std::vector<std::size_t> spelt(const Dfa& a, const Values& known, std::size_t padding) const;

  Numeration numeration_;
  Budget budget_;
};

}  // namespace gdlz::patterns
