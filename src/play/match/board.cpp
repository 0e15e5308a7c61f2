#include "gdlz/play/match/board.hpp"

namespace gdlz {

namespace {

std::optional<Square> if_near(std::optional<Square> square) {
  constexpr Word widest = 20;
  return square && std::min(square->row, square->column) >= 0 &&
                 std::max(square->row, square->column) <= widest
             ? square
             : std::nullopt;
}

Board& stretched(Board& board, const Square& square) {
  board.first = std::min({board.first, square.row.word(), square.column.word()});
  board.last_row = std::max(board.last_row, square.row.word());
  board.last_column = std::max(board.last_column, square.column.word());
  return board;
}

}  // namespace

Tableau lay_out(const Model& model, View state) {
  const Signature& signature = model.signature();
  Tableau tableau;
  for (const std::size_t slot : model.layout().true_props(state)) {
    if (const std::optional<Square> square = if_near(signature.square_of(slot))) {
      stretched(tableau.boards[square->board], *square)
          .contents[{square->row.word(), square->column.word()}]
          .push_back(square->content);
    } else {
      tableau.other_props.push_back(slot);
    }
  }
  for (const Family& family : signature.props.all()) {
    if (family.size() == 0) continue;
    for (const std::size_t corner : {family.first, family.first + family.size() - 1}) {
      const std::optional<Square> square = if_near(signature.square_of(corner));
      // A declared board is drawn even when it is empty. A KIF game has many that are seldom used.
      if (square && (!family.domains.empty() || tableau.boards.contains(square->board)))
        stretched(tableau.boards[square->board], *square);
    }
  }
  return tableau;
}

}  // namespace gdlz
