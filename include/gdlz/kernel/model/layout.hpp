#pragma once

#include "gdlz/kernel/model/action.hpp"
#include "gdlz/kernel/model/row.hpp"

namespace gdlz {

// A bit for each proposition, then a word for each variable.
using State = Row;
// A joint action. For each agent: its action's symbol, then the parameters, padded with zeros.
using Move = Row;

// Where the parts of a game's states and moves lie.
struct Layout {
  std::size_t prop_words = 0;
  std::size_t vars = 0;
  std::size_t agents = 0;
  std::size_t action_width = 1;

  Layout() = default;
  explicit Layout(const Signature& signature);

  std::size_t state_width() const { return prop_words + vars; }
  std::size_t move_width() const { return agents * action_width; }

  // A game that meets its propositions as it runs has no variables, and leaves off words that are zero.
  static bool prop(View state, std::size_t slot) {
    return slot / word_bits < state.size() && (state[slot / word_bits] & bit_of(slot)) != 0;
  }
  static void set_prop(State& state, std::size_t slot, bool value);
  std::vector<std::size_t> true_props(View state) const;
  Integer var(View state, std::size_t slot) const {
    return read_integer(state, state_width(), prop_words + slot);
  }
  void set_var(State& state, std::size_t slot, const Integer& value) const {
    write_integer(state, state_width(), prop_words + slot, value);
  }

  Move blank_move() const { return Move(move_width(), 0); }
  std::size_t symbol(View move, Agent agent) const {
    return static_cast<std::size_t>(move[agent * action_width]);
  }
  Integer argument(View move, Agent agent, std::size_t position) const {
    return read_integer(move, move_width(), agent * action_width + 1 + position);
  }
  void set_action(Move& move, Agent agent, const Action& action) const;
};

}  // namespace gdlz
