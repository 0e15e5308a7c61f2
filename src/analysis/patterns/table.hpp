#pragma once

#include <array>

#include "arena.hpp"

namespace gdlz::patterns {

// The values of all positions whose heaps have up to some number of digits, found by search.
class Table {
 public:
  using Value = std::int32_t;
  static constexpr Value outside = -1;  // the domain
  static constexpr Value unknown = -2;  // for it depends on a position beyond the table
  static constexpr std::size_t most_tracks = 9;
  using Point = std::array<Word, most_tracks>;

  // A value is 1 for a win of the mover and 0 for a loss, or with `of_grundy` a Grundy value.
  Table(const Arena& arena, const Automata& automata, std::size_t digits, bool of_grundy);
  static double size_for(const Arena& arena, const Numeration& numeration, std::size_t digits);

  std::size_t digits() const { return digits_; }
  std::size_t size() const { return values_.size(); }
  Word extent() const { return places_[digits_]; }  // the least number with more digits
  Value highest() const { return highest_; }
  Value at(std::size_t phase, const Point& point) const;

 private:
  // An automaton, with the letters' shares of the heaps before and after a move.
  struct Runner {
    const Dfa* automaton;
    std::uint32_t dead;
    std::array<std::size_t, most_tracks> units{};
    std::vector<std::pair<std::size_t, Point>> choices;  // of the digits after: their share, and the digits
  };
  struct PhaseRunners {
    Runner domain, terminal, mover_wins;
    std::vector<Runner> moves;
  };
  class Position;

  Runner runner_for(const Dfa& automaton, const Tracks& changed) const;
  std::optional<std::size_t> index_of(std::size_t phase, const Point& point) const;
  Value value_of(std::size_t phase, const Point& point, std::size_t depth);

  const Arena& arena_;
  const Automata& automata_;
  std::size_t digits_;
  bool of_grundy_;
  std::vector<Word> places_;
  std::vector<Word> sides_;
  std::vector<PhaseRunners> runners_;
  std::vector<Value> values_;
  Value highest_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace gdlz::patterns
