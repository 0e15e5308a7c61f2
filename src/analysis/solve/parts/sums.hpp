#pragma once

#include "pieces.hpp"

namespace gdlz::parts {

// Who wins a set of pieces. Under normal play a small piece gives way to its value, so that zeros vanish,
// opposites cancel, and only the options of its canonical form are tried.
class SumSearch {
 public:
  SumSearch(const LocalGame& game, const Budget& budget, std::size_t small_piece)
      : game_(game),
        budget_(budget),
        small_piece_(small_piece),
        pieces_(pieces_of(game, budget)),
        forms_(budget) {}

  // Nothing if that takes more than `effort` new sums.
  std::optional<Agent> winner(View state, std::uint64_t effort);
  std::uint64_t searched() const { return searched_; }

 private:
  // Twice a piece, or twice a form plus 1.
  using Term = Word;
  using Sum = Row;  // in rising order
  struct Stopped {};
  struct Try {
    std::size_t term;
    std::uint32_t option;  // a move of a piece, or a form
    int promise;
  };

  static bool is_form(Term term) { return term % 2 != 0; }
  static std::uint32_t number_of(Term term) { return static_cast<std::uint32_t>(term / 2); }

  Form form_of(Piece piece, std::size_t depth);
  void add(Sum& sum, Form form);
  void add(Sum& sum, const PieceList& pieces, std::size_t depth);
  bool wins_first(const Sum& sum, Agent mover, std::size_t depth);
  std::optional<bool> known(const Sum& sum, Agent mover) const;
  std::optional<bool> by_terms(const Sum& sum, Agent mover, std::size_t depth);
  std::vector<Try> tries(const Sum& sum, Agent mover);
  void count(std::size_t depth);

  const LocalGame& game_;
  const Budget& budget_;
  std::size_t small_piece_;  // in facts
  std::unique_ptr<Pieces> pieces_;
  Forms forms_;
  std::unordered_map<Piece, Form> values_;
  RowSet sums_;
  std::vector<std::array<std::optional<bool>, 2>> results_;  // by sum and mover
  std::vector<Pieces::Option> options_;
  std::uint64_t searched_ = 0;
  std::uint64_t last_ = 0;
};

}  // namespace gdlz::parts
