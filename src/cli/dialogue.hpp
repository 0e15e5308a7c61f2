#pragma once

#include "gdlz/play/match/match.hpp"
#include "inputs.hpp"

namespace gdlz::cli {

struct DialogueSettings {
  double think = 1;
  std::optional<std::string> save;
  bool output_is_json = false;
  PlayerOptions hints;
  SearchOptions search;
};

// Plays a match at the terminal, until the game ends or a human leaves. The moves are saved however it ends.
void play_at_terminal(Game& game, Match& match, const DialogueSettings& settings);

}  // namespace gdlz::cli
