#pragma once

#include "gdlz/kernel/model/game.hpp"

namespace gdlz {

// A state of a game, as a user states it: by what differs from the initial state.
struct Position {
  SourcePtr text;
  // True at first, but not beside a proposition that the text makes true, as with turn(A) and turn(B).
  std::vector<std::size_t> displaced;
  State state;
  std::vector<std::string> facts;  // the names of its true propositions
};

// Throws Error unless the text is a conjunction of literals and values.
Position read_position(Game& game, const SourcePtr& text);
// The same game from another initial state, for a model that cannot be made anew with it.
std::shared_ptr<const Model> starting_at(std::shared_ptr<const Model> model, const Position& position);

}  // namespace gdlz
