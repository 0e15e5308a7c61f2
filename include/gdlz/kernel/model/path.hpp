#pragma once

#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// Definition 3: states joined by moves, from the initial state. Its stages are 0..length().
class Path {
 public:
  explicit Path(const Model& model) : Path(model, model.initial()) {}
  // The rest of a path, when the way to its start does not matter.
  Path(const Model& model, View start) : model_(&model) { states_.push_back(start); }

  const Model& model() const { return *model_; }
  std::size_t length() const { return moves_.size(); }
  View state(std::size_t stage) const { return states_[stage]; }
  View last_state() const { return states_[length()]; }
  View move(std::size_t stage) const { return moves_[stage]; }
  Step step(std::size_t stage) const {
    return stage < length() ? Step{states_[stage], moves_[stage], states_[stage + 1]}
                            : Step{states_[stage], {}, {}};
  }
  bool complete() const { return model_->terminal(last_state()); }

  // The move is legal in the last state, which is not terminal.
  void play(View move);
  // For recorded play, whose states follow from no rules.
  void append(View move, View state);
  void truncate(std::size_t length);

  // Text that read_path accepts.
  std::string text(std::string_view separator = "; ") const;
  // "stage 3", or in a log "stage 3 (row 5)".
  std::string stage_name(std::size_t stage) const;
  // An error that was met in the last state, with a note of the way there.
  Error locate(const Error& error) const;

 private:
  const Model* model_;
  RowList states_;
  RowList moves_;
};

std::string reached_by(const Model& model, const RowList& moves);

// Throws Error at the first move that is misspelt, illegal or past the end of the game.
Path read_path(const Model& model, const SourcePtr& source);
// All the rows of a log, which is a game with one complete path.
Path recorded_path(const Model& log);
// The actions that one line of text lists.
std::vector<WrittenAction> read_actions(const Model& model, const SourcePtr& source);
Error illegal_action(const Model& model, Agent agent, const Action& action, const ActionSet& legal,
                     Place place);

}  // namespace gdlz
