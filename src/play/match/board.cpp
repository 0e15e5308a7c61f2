#include "gdlz/play/match/board.hpp"

#include "gdlz/kernel/model/trial.hpp"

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

std::set<std::size_t> heaps_of(const Model& model) {
  std::set<std::size_t> heaps;
  const RowList sample = model.layout().vars > 0 ? sample_states(model) : RowList();
  for (const Family& family : model.signature().vars.all()) {
    bool falls = false;
    bool is_heap = true;
    Integer before;
    for (std::size_t i = 0; i < sample.size() && is_heap; ++i) {
      const View state = sample[i];
      Integer sum;
      for (std::size_t slot = family.first; slot < family.first + family.size(); ++slot) {
        sum += model.layout().var(state, slot);
        is_heap = is_heap && model.layout().var(state, slot) >= 0;
      }
      is_heap = is_heap && (sum <= before || state == View(model.initial()));
      falls = falls || sum < before;
      before = sum;
    }
    for (std::size_t i = 0; falls && is_heap && i < family.size(); ++i) heaps.insert(family.first + i);
  }
  return heaps;
}

}  // namespace gdlz
