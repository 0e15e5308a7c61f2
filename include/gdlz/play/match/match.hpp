#pragma once

// A match between humans and the computer's players: whose turn it is to be asked, what their text means, and
// the path so far. Whoever holds the Match does the asking and the telling.

#include <set>

#include "gdlz/play/match/move_text.hpp"
#include "gdlz/play/players/player.hpp"

namespace gdlz {

class Match {
 public:
  // A seat without a player is a human's.
  Match(Path start, std::vector<std::unique_ptr<Player>> seats)
      : model_(start.model()), path_(std::move(start)), seats_(std::move(seats)) {}

  const Path& path() const { return path_; }
  bool has_human() const;
  bool is_human(Agent agent) const { return seats_[agent] == nullptr; }
  // The humans whose action the next move waits for. Throws Error if an agent cannot move.
  std::vector<Agent> humans_to_ask() const;

  // The legal action that a human's text names. Throws Error, with the place in that text, for any other.
  Action read_move(const SourcePtr& text, Agent agent, const TermValue& value_of) const;
  // Plays a move, with these actions for the humans who were asked. Returns what the computer's seats chose.
  std::map<Agent, Decision> advance(const std::map<Agent, Action>& typed, double seconds_to_think);
  // Goes back to the last stage at which a human was asked. False if there is none.
  bool undo();

 private:
  bool is_asked(View state, Agent agent) const;
  bool is_pass(std::size_t symbol) const;
  Action read_exactly(const SourcePtr& text, Agent agent) const;
  std::vector<Agent> humans_asked_in(View state) const;

  const Model& model_;
  Path path_;
  std::vector<std::unique_ptr<Player>> seats_;
  mutable std::optional<std::set<std::size_t>> passes_;
};

}  // namespace gdlz
