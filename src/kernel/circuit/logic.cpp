#include "logic.hpp"

#include <algorithm>

namespace gdlz::circuit {
namespace {

constexpr Signal unwritten = ~Signal{0};

}  // namespace

Signal Logic::input(Slot slot) {
  nodes_.push_back({Is::Input, {}, slot});
  return signal_of(nodes_.size() - 1);
}

Signal Logic::both(Signal a, Signal b) {
  if (a > b) std::swap(a, b);
  if (a == low || a == inverse(b)) return low;
  return a == high || a == b ? b : gate(Is::And, a, b);
}

Signal Logic::differ(Signal a, Signal b) {
  if (a > b) std::swap(a, b);
  if (a <= high || node_of(a) == node_of(b)) return a ^ b;
  return gate(Is::Xor, a & ~1U, b & ~1U) ^ ((a ^ b) & 1U);
}

Signal Logic::gate(Is is, Signal a, Signal b) {
  const std::array operands{a, b};
  const std::uint32_t hash = hash_of(static_cast<std::uint32_t>(is), operands);
  const std::uint32_t found = index_.find(
      hash, [&](std::uint32_t node) { return nodes_[node].is == is && nodes_[node].operands == operands; });
  if (found != HashIndex::none) return signal_of(found);
  index_.add(hash, static_cast<std::uint32_t>(nodes_.size()));
  nodes_.push_back({is, operands, {}});
  return signal_of(nodes_.size() - 1);
}

Chaining::Chaining(const Network& network, Logic& logic, const Signals& roots)
    : network_(network), logic_(logic), uses_(2 * network.size()), written_(network.size(), unwritten) {
  written_[0] = low;
  for (const std::uint32_t node : network.cone(roots)) {
    for (const Signal operand : network.operands(node)) ++uses_[operand];
  }
}

Signals Chaining::write(const Signals& signals) {
  const auto written = [&](Signal signal) { return written_[node_of(signal)] ^ (signal & 1U); };
  Signals operands;
  for (const std::uint32_t node : network_.cone(signals)) {
    if (written_[node] != unwritten) continue;
    Signal chain = network_.is_gate(node) ? high : logic_.input({Slot::In, node - 1});
    // With the most used operands first, gates over overlapping sets share the starts of their chains.
    operands.assign(network_.operands(node).begin(), network_.operands(node).end());
    std::ranges::sort(operands, {}, [&](Signal operand) { return std::pair(~uses_[operand], operand); });
    for (const Signal operand : operands) chain = logic_.both(chain, written(operand));
    written_[node] = chain;
  }
  Signals results;
  std::ranges::transform(signals, std::back_inserter(results), written);
  return results;
}

}  // namespace gdlz::circuit
