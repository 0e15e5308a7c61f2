#pragma once

#include <bit>

#include "gdlz/kernel/model/layout.hpp"

namespace gdlz::circuit {

// How a model's state becomes the facts of a circuit, which are a row of bits: first the propositions, then
// the bits of each variable. Without variables, a state is its own facts.
class Coding {
 public:
  // Bit i of a unary variable says that it exceeds `low + i`. The others hold `value - low` in binary.
  struct Variable {
    Word low = 0;
    Word high = 0;
    std::uint32_t first = 0;  // fact
    std::uint32_t bits = 0;
    bool is_unary = true;
  };

  explicit Coding(std::size_t props = 0) : props_(props), facts_(props) {}
  // A binary variable's range grows upwards to a power of two.
  void add_variable(Word low, Word high);

  std::size_t props() const { return props_; }
  std::size_t facts() const { return facts_; }
  const std::vector<Variable>& variables() const { return variables_; }

  // Nothing for a state in which a variable is outside its range.
  std::optional<Row> encode(View state) const;
  State decode(View facts) const;

  // The same, into room that the caller has made.
  bool encode(View state, Word* facts) const;
  void decode(const Word* facts, Word* state) const;

 private:
  std::size_t props_;
  std::size_t facts_;
  std::vector<Variable> variables_;
};

inline bool Coding::encode(View state, Word* facts) const {
  const std::size_t prop_words = words_for(props_);
  if (state.size() != prop_words + variables_.size()) return false;
  for (std::size_t i = 0; i < words_for(facts_); ++i) facts[i] = i < prop_words ? state[i] : 0;
  const Word* value = state.data() + prop_words;
  for (const Variable& variable : variables_) {
    if (*value < variable.low || *value > variable.high) return false;
    const auto offset = static_cast<std::uint64_t>(*value++ - variable.low);
    if (variable.bits == 0) continue;
    const std::uint64_t code = variable.is_unary ? (std::uint64_t{1} << offset) - 1 : offset;
    const std::size_t shift = variable.first % word_bits;
    Word* word = facts + variable.first / word_bits;
    word[0] |= static_cast<Word>(code << shift);
    if (shift + variable.bits > word_bits) word[1] |= static_cast<Word>(code >> (word_bits - shift));
  }
  return true;
}

inline void Coding::decode(const Word* facts, Word* state) const {
  for (std::size_t i = 0; i < props_ / word_bits; ++i) *state++ = facts[i];
  if (props_ % word_bits != 0)
    *state++ = facts[props_ / word_bits] & static_cast<Word>(static_cast<std::uint64_t>(bit_of(props_)) - 1);
  for (const Variable& variable : variables_) {
    std::uint64_t code = 0;
    const std::size_t shift = variable.first % word_bits;
    const Word* word = facts + variable.first / word_bits;
    if (variable.bits > 0) code = static_cast<std::uint64_t>(word[0]) >> shift;
    if (shift + variable.bits > word_bits) code |= static_cast<std::uint64_t>(word[1]) << (word_bits - shift);
    code &= (std::uint64_t{1} << variable.bits) - 1;
    *state++ = variable.low + (variable.is_unary ? std::countr_one(code) : static_cast<Word>(code));
  }
}

}  // namespace gdlz::circuit
