#include "gdlz/kernel/circuit/network.hpp"

#include <algorithm>

namespace gdlz::circuit {

Signal Network::all_of(Signals signals) {
  std::erase(signals, high);
  std::ranges::sort(signals);
  signals.erase(std::ranges::unique(signals).begin(), signals.end());
  if (signals.size() < 2) return signals.empty() ? high : signals[0];
  if (signals[0] == low || std::ranges::adjacent_find(signals, {}, node_of) != signals.end()) return low;
  const std::uint32_t hash = hash_of(0, signals);
  const std::uint32_t found =
      index_.find(hash, [&](std::uint32_t node) { return std::ranges::equal(operands(node), signals); });
  if (found != HashIndex::none) return signal_of(found);
  index_.add(hash, static_cast<std::uint32_t>(size()));
  operands_.insert(operands_.end(), signals.begin(), signals.end());
  starts_.push_back(static_cast<std::uint32_t>(operands_.size()));
  return signal_of(size() - 1);
}

Signal Network::any_of(Signals signals) {
  std::ranges::transform(signals, signals.begin(), inverse);
  return inverse(all_of(std::move(signals)));
}

std::vector<std::uint32_t> Network::cone(const Signals& roots) const {
  std::vector<bool> read(size());
  for (const Signal root : roots) read[node_of(root)] = true;
  std::vector<std::uint32_t> nodes;
  for (auto node = static_cast<std::uint32_t>(size() - 1); node > 0; --node) {
    if (!read[node]) continue;
    nodes.push_back(node);
    for (const Signal operand : operands(node)) read[node_of(operand)] = true;
  }
  std::ranges::reverse(nodes);
  return nodes;
}

}  // namespace gdlz::circuit
