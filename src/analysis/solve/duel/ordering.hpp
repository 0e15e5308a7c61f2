#pragma once

#include <bit>

#include "positions.hpp"

namespace gdlz::duel {

// Which move to try first. A move is known by the facts that it changes, the move that it answers, the
// replies that it leaves and the threats that it makes. Their weights start from random matches, and the
// search goes on training them as a perceptron.
class Ordering {
 public:
  // A position, and a hash of the move that led to it.
  struct Occasion {
    const Node& node;
    std::uint64_t last_move;
  };

  explicit Ordering(std::size_t width);

  std::uint64_t hash_of_move(const Node& from, const Node& to) const {
    std::uint64_t hash = from.mover;
    for (std::size_t word = 0; word < width_; ++word) hash = blended(hash, from.state[word] ^ to.state[word]);
    return hash;
  }

  float promise(const Occasion& from, const Node& to) const {
    const float* weights = weights_.data() + from.node.mover * per_mover();
    float sum = answers_[answer_of(from, to)] + weights[threat_weight] * static_cast<float>(to.threats) +
                weights[reply_weight] * static_cast<float>(to.replies);
    for_each_change(from.node, to, [&](std::size_t change) { sum += weights[change]; });
    return sum;
  }

  void credit_changes(const Node& from, const Node& to, float amount);
  void prefer(const Occasion& from, const Node& better, const Node& worse);

 private:
  static constexpr std::size_t threat_weight = 0;
  static constexpr std::size_t reply_weight = 1;
  static constexpr std::size_t first_change = 2;
  static constexpr unsigned answer_bits = 14;

  static std::uint64_t blended(std::uint64_t hash, std::uint64_t word) {
    return (std::rotl(hash, 29) ^ word) * 0x9E3779B97F4A7C15U;
  }
  std::size_t per_mover() const { return first_change + 2 * width_ * word_bits; }
  std::size_t answer_of(const Occasion& from, const Node& to) const {
    return blended(from.last_move, hash_of_move(from.node, to)) >> (word_bits - answer_bits);
  }

  void for_each_change(const Node& from, const Node& to, const auto& visit) const {
    for (std::size_t word = 0; word < width_; ++word) {
      for (Bits changed = from.state[word] ^ to.state[word]; changed != 0; changed &= changed - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(changed));
        visit(first_change + 2 * (word * word_bits + bit) + (to.state[word] >> bit & 1U));
      }
    }
  }

  std::size_t width_;
  std::vector<float> weights_;  // by mover
  std::vector<float> answers_;  // by a hash of two moves
};

// Plays random matches from a state, and credits the moves of whoever came out ahead.
Ordering learn_from_playouts(const Board& board, View start, const Budget& budget);

}  // namespace gdlz::duel
