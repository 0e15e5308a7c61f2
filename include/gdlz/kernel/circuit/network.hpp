#pragma once

#include "gdlz/kernel/base/hash_index.hpp"

namespace gdlz::circuit {

// Twice a node's number, plus 1 if it is negated. Node 0 is false.
using Signal = std::uint32_t;
using Signals = std::vector<Signal>;
inline constexpr Signal low = 0;
inline constexpr Signal high = 1;

inline constexpr Signal inverse(Signal signal) { return signal ^ 1U; }
inline constexpr std::uint32_t node_of(Signal signal) { return signal >> 1U; }
inline constexpr bool is_negated(Signal signal) { return (signal & 1U) != 0; }
inline constexpr Signal signal_of(std::size_t node) { return static_cast<Signal>(2 * node); }

// Inputs, and AND gates of any width over earlier nodes. Constants are folded and equal gates made once.
class Network {
 public:
  explicit Network(std::size_t inputs = 0) : inputs_(inputs), starts_(inputs + 2, 0) {}

  std::size_t inputs() const { return inputs_; }
  std::size_t size() const { return starts_.size() - 1; }
  std::size_t wires() const { return operands_.size(); }
  static Signal input(std::size_t number) { return signal_of(number + 1); }
  bool is_gate(std::size_t node) const { return node > inputs_; }
  std::span<const Signal> operands(std::size_t node) const {
    return std::span(operands_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  Signal all_of(Signals signals);
  Signal any_of(Signals signals);

  // The nodes that the roots read, each after its operands.
  std::vector<std::uint32_t> cone(const Signals& roots) const;

 private:
  std::size_t inputs_;
  std::vector<std::uint32_t> starts_;
  Signals operands_;
  HashIndex index_;
};

}  // namespace gdlz::circuit
