#pragma once

#include <string>
#include <vector>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::test {

// The text of a small random game, which draws on every form of docs/language.md. It ends within three moves,
// everyone always has one, no rule can fail, and all its integers lie within -4..6. Every fourth seed, from
// 3, has `chance`.
class RandomGame {
 public:
  // What a formula may read. A rule reads only the heads before its own, so there is no cycle.
  enum class Reads : std::uint8_t { State, Go, Peek, Legal, Terminal, Wins, Rewards, Moves, Paths };

  explicit RandomGame(std::uint64_t seed);

  const std::string& text() const { return text_; }
  std::string formula(int depth, Reads reads);

  Random random;

 private:
  using Forms = std::vector<std::string>;

  const std::string& pick(const Forms& forms) { return forms[random.below(forms.size())]; }
  // Fills the holes of a form, from left to right; random_game.cpp lists them.
  std::string filled(const std::string& form, int depth, Reads reads);
  std::string hole(char kind, int depth, Reads reads);
  std::string term(int depth, Reads reads);
  std::string atom(Reads reads);
  void add_one_of(const Forms& rules, Reads reads);
  void add_heads();
  void add_effects();

  Forms agents_;
  bool has_chance_;
  Forms indices_;
  std::size_t named_ = 0;
  std::string text_;
};

}  // namespace gdlz::test
