#pragma once

#include "encoder.hpp"
#include "impartial.hpp"

namespace gdlz::patterns {

// A variable as a natural number on a track, with a bound that is guessed here and proved with the arena.
struct Heap {
  enum class Bound : std::uint8_t {
    Kept,    // at most `top`, and the pattern is for those values alone
    Own,     // it never grows
    Shared,  // the sum of all heaps never grows
    None,
  };

  Expr variable = nullptr;
  Placing placing;  // its track is the heap's place in its HeapGame
  Bound bound = Bound::None;
  Integer top;
  std::size_t widenings = 0;  // of its lower end
};

// Thrown by the proof of the bounds, so that they are guessed again.
struct BrokenBound {
  Expr variable;
  bool is_lower;
};

// A game on heaps alone. All else in the state is in the phase.
struct HeapGame {
  struct Step {
    MoveRule rule;
    std::size_t to = 0;
    bool keeps_turn = false;
  };
  struct Phase {
    Assignment fixed;
    Agent mover = 0;
    Expr terminal = nullptr;
    Expr mover_wins = nullptr;
    Expr other_wins = nullptr;
    Expr can_wait = nullptr;
    std::vector<Step> steps;
  };

  std::vector<Heap> heaps;
  std::vector<Phase> phases;       // play starts in the first
  bool is_one_of_several = false;  // as a part of a sum, it may have no move where it has ended
};

// The unknown params of a game, for a proof about all its sizes.
struct Unknowns {
  Exprs params;
  Expr assumed = nullptr;
};

// Casts a game, from some position on, as heap games.
class Modeller {
 public:
  // With unknowns, `model` is any one of the games, and serves only for guesses.
  Modeller(Formulas& formulas, const RuleSet& rules, const Model& model, View start, const Budget& budget,
           std::optional<Unknowns> unknowns = {});

  TurnReader& reader() { return reader_; }
  const Model& model() const { return model_; }
  const State& start() const { return start_; }
  const RowList& sample() const { return sample_; }
  const std::optional<Unknowns>& unknowns() const { return unknowns_; }
  Expr first_value(Expr variable) const;  // a term over the unknowns

  // Heaps up to `largest_kept` keep their bound.
  std::vector<Heap> guess_heaps(const Integer& largest_kept) const;
  void widen(std::vector<Heap>& heaps, const BrokenBound& broken) const;
  Relaxation relaxation_for(const std::vector<Heap>& heaps);

  HeapGame as_a_whole(const std::vector<Heap>& heaps);
  // The parts that no move and no condition of the end joins, each a game of one phase. None unless all
  // propositions mark the turn.
  std::vector<HeapGame> as_parts(const std::vector<Heap>& heaps, const Impartial& game);

 private:
  bool follows(const std::vector<Heap>& heaps, Expr comparison, const Exprs& conditions);
  Integer sum_of(const std::vector<Heap>& heaps) const;
  std::vector<std::pair<MoveRule, Assignment>> by_next_phase(const MoveRule& rule, const Assignment& fixed);

  Formulas& formulas_;
  const Model& model_;
  State start_;
  Budget budget_;
  std::optional<Unknowns> unknowns_;
  TurnReader reader_;
  Simplifier simplifier_;
  RowList sample_;
  Slots controls_;  // the propositions, and the variables that only tell the phase
};

// The heap's number on its track, as a term, if its variable has this value.
Expr on_track(Simplifier& simplifier, const Heap& heap, Expr value);
Values on_tracks(const std::vector<Heap>& heaps, const Model& model, View state);
// Whether the state lies within the bounds, under which the heap game is the real one.
bool is_within(const std::vector<Heap>& heaps, const Values& values);

}  // namespace gdlz::patterns
