#include "gdlz/kernel/circuit/coding.hpp"

namespace gdlz::circuit {

void Coding::add_variable(Word low, Word high) {
  constexpr std::uint64_t most_unary_bits = 16;
  const auto span = static_cast<std::uint64_t>(high - low);
  const bool is_unary = span <= most_unary_bits;
  const auto bits = static_cast<std::uint32_t>(is_unary ? span : std::bit_width(span));
  variables_.push_back({low, is_unary ? high : low + (Word{1} << bits) - 1,
                        static_cast<std::uint32_t>(facts_), bits, is_unary});
  facts_ += bits;
}

std::optional<Row> Coding::encode(View state) const {
  if (variables_.empty()) return state.copy();
  Row facts(words_for(facts_));
  if (!encode(state, facts.data())) return {};
  return facts;
}

State Coding::decode(View facts) const {
  if (variables_.empty()) return facts.copy();
  State state(words_for(props_) + variables_.size());
  decode(facts.data(), state.data());
  return state;
}

}  // namespace gdlz::circuit
