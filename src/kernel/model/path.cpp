#include "gdlz/kernel/model/path.hpp"

namespace gdlz {
namespace {

std::string join_moves(const Model& model, const RowList& moves, std::string_view separator) {
  std::string text;
  for (std::size_t stage = 0; stage < moves.size(); ++stage) {
    if (stage > 0) text += separator;
    text += model.move_text(moves[stage]);
  }
  return text;
}

}  // namespace

void Path::play(View move) { append(move, model_->update(last_state(), move)); }

void Path::append(View move, View state) {
  moves_.push_back(move);
  states_.push_back(state);
}

void Path::truncate(std::size_t length) {
  moves_.truncate(length);
  states_.truncate(length + 1);
}

std::string Path::text(std::string_view separator) const { return join_moves(*model_, moves_, separator); }

Error Path::locate(const Error& error) const {
  return state(0) == View(model_->initial()) ? error.with_note({}, reached_by(*model_, moves_)) : error;
}

std::string reached_by(const Model& model, const RowList& moves) {
  return moves.size() == 0 ? "this is in the initial state"
                           : "the moves that lead there: " + join_moves(model, moves, "; ");
}

std::string Path::stage_name(std::size_t stage) const {
  const Layout& layout = model_->layout();
  const std::string name = "stage " + std::to_string(stage);
  return model_->signature().log ? name + " (row " + layout.var(state(stage), layout.vars - 1).str() + ")"
                                 : name;
}

Path recorded_path(const Model& log) {
  Path path(log);
  for (const Move move = log.layout().blank_move(); !path.complete();) path.play(move);
  return path;
}

}  // namespace gdlz
