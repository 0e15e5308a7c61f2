#include "gdlz/kernel/model/layout.hpp"

#include <bit>

namespace gdlz {

Layout::Layout(const Signature& signature)
    : prop_words(words_for(signature.props.slots())), vars(signature.vars.slots()), agents(signature.agents) {
  for (const ActionSymbol& action : signature.actions) {
    action_width = std::max(action_width, 1 + action.parameters.size());
  }
}

void Layout::set_prop(State& state, std::size_t slot, bool value) {
  if (slot / word_bits >= state.size()) state.resize(slot / word_bits + 1);
  Word& word = state[slot / word_bits];
  word = value ? word | bit_of(slot) : word & ~bit_of(slot);
}

std::vector<std::size_t> Layout::true_props(View state) const {
  std::vector<std::size_t> slots;
  for (std::size_t word = 0; word < (vars == 0 ? state.size() : prop_words); ++word) {
    for (auto bits = static_cast<std::uint64_t>(state[word]); bits != 0; bits &= bits - 1) {
      slots.push_back(word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)));
    }
  }
  return slots;
}

void Layout::set_action(Move& move, Agent agent, const Action& action) const {
  const std::size_t first = agent * action_width;
  move[first] = static_cast<Word>(action.symbol);
  for (std::size_t i = 0; i + 1 < action_width; ++i) {
    write_integer(move, move_width(), first + 1 + i,
                  i < action.arguments.size() ? action.arguments[i] : Integer());
  }
}

}  // namespace gdlz
