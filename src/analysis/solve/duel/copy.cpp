#include "copy.hpp"

namespace gdlz::duel {

namespace {

constexpr Signal uncopied = ~Signal{0};

}  // namespace

Copy::Copy(const Network& from, Network& to, const Signals& first_inputs, Gates gates)
    : from_(from), to_(to), gates_(gates), copies_(from.size(), uncopied) {
  std::fill_n(copies_.begin(), from.inputs() + 1, low);
  std::ranges::copy(first_inputs, copies_.begin() + 1);
}

Signal Copy::operator()(Signal signal) {
  constexpr std::size_t widest_taken_in = 1024;
  const auto copied = [&](Signal old) { return copies_[node_of(old)] ^ (old & 1U); };
  for (std::vector<std::uint32_t> open{node_of(signal)}; !open.empty();) {
    const std::uint32_t node = open.back();
    const std::size_t waiting = open.size();
    for (const Signal operand : from_.operands(node)) {
      if (copies_[node] == uncopied && copies_[node_of(operand)] == uncopied)
        open.push_back(node_of(operand));
    }
    if (open.size() > waiting) continue;
    open.pop_back();
    if (copies_[node] != uncopied) continue;
    Signals operands;
    for (const Signal operand : from_.operands(node)) {
      const Signal copy = copied(operand);
      const std::span<const Signal> below = to_.operands(node_of(copy));
      if (gates_ == Gates::Flat && !circuit::is_negated(copy) && !below.empty() &&
          below.size() <= widest_taken_in) {
        operands.insert(operands.end(), below.begin(), below.end());
      } else {
        operands.push_back(copy);
      }
    }
    copies_[node] = to_.all_of(std::move(operands));
  }
  return copied(signal);
}

Signals Copy::operator()(Signals signals) {
  for (Signal& signal : signals) signal = (*this)(signal);
  return signals;
}

Signals first_inputs(std::size_t count) {
  Signals inputs;
  while (inputs.size() < count) inputs.push_back(Network::input(inputs.size()));
  return inputs;
}

Signals constants_of(View facts, std::size_t count) {
  Signals constants;
  while (constants.size() < count) constants.push_back(Layout::prop(facts, constants.size()) ? high : low);
  return constants;
}

std::vector<const Circuit::Choice*> all_choices(const Circuit& circuit) {
  std::vector<const Circuit::Choice*> all;
  for (const auto& choices : circuit.choices) {
    for (const Circuit::Choice& choice : choices) all.push_back(&choice);
  }
  return all;
}

Signals ending_signals(const Circuit& circuit) {
  Signals signals = circuit.goal_signals();
  signals.insert(signals.end(), circuit.wins.begin(), circuit.wins.end());
  return signals;
}

}  // namespace gdlz::duel
