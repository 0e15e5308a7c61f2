#pragma once

#include "heap_game.hpp"

namespace gdlz::patterns {

// A heap's track in the position after a move.
inline Track after(Track track) { return track + 100; }

// A heap game as automata, in which every play ends and has one winner.
struct Arena {
  struct Move {
    Tracks changed;
    std::size_t to = 0;
    bool keeps_turn = false;
    Dfa relation;  // between the heaps and the changed ones after it
    bool operator==(const Move&) const = default;
  };
  struct Phase {
    Dfa domain;  // no move from one of its positions that is not terminal leaves the domains
    Dfa terminal;
    Dfa mover_wins;
    std::vector<Move> moves;
    bool operator==(const Phase&) const = default;
  };

  std::vector<std::optional<Word>> tops;  // by track, for the heaps that keep their bound
  std::vector<Phase> phases;

  Tracks tracks() const;
  bool operator==(const Arena&) const = default;
};

// Throws BrokenBound if a move can leave the bounds of the heaps, and NoPattern if the game is no such arena.
Arena arena_of(const HeapGame& game, Modeller& modeller, const Automata& automata);
// The sum of an impartial game and a heap of Nim, on one more track. It is lost exactly where that heap is
// the game's Grundy value.
Arena with_a_nim_heap(Arena arena, const Automata& automata);
// Throws NoPattern unless some ranks show that every play ends.
void require_an_end(const Arena& arena, const Automata& automata);

// The positions from which the move can lead into the set.
Dfa leading_into(const Automata& automata, const Arena::Move& move, const Dfa& targets);
Dfa moved(const Automata& automata, const Tracks& changed, const Dfa& positions);
// An encoder that knows the heaps.
Encoder encoder_for(const HeapGame& game, Formulas& formulas, const Automata& automata);
// That the step's guard holds, and the changed heaps have their new values. Its parameters stay free.
Expr relation_of(const HeapGame& game, const MoveRule& rule, Formulas& formulas, Encoder& encoder,
                 Tracks& changed);
// With unknown params: that they satisfy the assumptions, and the heaps have their first values.
Expr start_formula(const HeapGame& game, Modeller& modeller);
// With unknown params, the positions from which the games start.
Dfa starts_of(const HeapGame& game, Modeller& modeller, Encoder& encoder);

}  // namespace gdlz::patterns
