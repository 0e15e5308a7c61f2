#pragma once

#include "arena.hpp"

namespace gdlz::patterns {

// The positions of a heap game that the mover loses, proved.
struct Pattern {
  HeapGame game;
  Automata automata;
  Arena arena;
  std::vector<Dfa> lost;               // by phase
  bool of_grundy = false;              // the arena has a heap of Nim, on the last track
  std::size_t searched = 0;            // the positions from which it was guessed
  std::vector<std::int32_t> sequence;  // their values, if there is one heap
};

// The proof: these are the lost positions if they are right where the game has ended, and elsewhere are
// exactly those without a move that leaves the opponent lost. Since every play ends, induction does the rest.
bool is_solution(const Arena& arena, const Automata& automata, const std::vector<Dfa>& lost);

// The heap games that `cast` makes, once their bounds are proved, each with its arena in base 2.
using Casting = std::function<std::vector<HeapGame>(const std::vector<Heap>&)>;
std::vector<Pattern> with_proved_bounds(Modeller& modeller, std::vector<Heap> heaps, const Casting& cast,
                                        const Budget& budget);

inline constexpr int small_heap = 64;
// For a casting that makes one game: its forms with different heaps kept small.
std::vector<Pattern> forms_of(Modeller& modeller, const Casting& cast, const Budget& budget);

// Searches small positions, guesses and proves, with more digits each time and in several numerations, for
// one of these forms of a game. Throws NoPattern if the budget, which has a timeout, will not be enough.
Pattern find_pattern(const std::vector<Pattern>& forms, Modeller& modeller, bool of_grundy,
                     const Budget& budget);
// For the game as a whole, whether or not it falls into parts.
Pattern find_pattern_of_whole(Modeller& modeller, const Budget& budget);

// The positions after a step in which its mover has won.
Dfa good_after(const Pattern& pattern, std::size_t to, bool keeps_turn);
// The same budget, but ending after a share of the time that it has left.
Budget share_of(Budget budget, double share);
// The same budget, but ending within so many seconds from now.
Budget limited_to(Budget budget, double seconds);

}  // namespace gdlz::patterns
