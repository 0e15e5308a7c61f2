#pragma once

#include <array>

#include "gdlz/kernel/circuit/network.hpp"
#include "gdlz/kernel/native/plane_code.hpp"

namespace gdlz::circuit {

using native::Slot;

// Gates of two inputs, AND and XOR, each made once.
class Logic {
 public:
  enum class Is : std::uint8_t { Input, And, Xor };
  struct Node {
    Is is = Is::Input;
    std::array<Signal, 2> operands{};
    Slot slot;  // of an input
  };

  const std::vector<Node>& nodes() const { return nodes_; }

  Signal input(Slot slot);
  Signal both(Signal a, Signal b);
  Signal either(Signal a, Signal b) { return inverse(both(inverse(a), inverse(b))); }
  Signal differ(Signal a, Signal b);
  Signal majority(Signal a, Signal b, Signal c) { return either(both(a, b), both(c, differ(a, b))); }

 private:
  Signal gate(Is is, Signal a, Signal b);

  std::vector<Node> nodes_{1};
  HashIndex index_;
};

// Writes parts of a network as chains of gates. An input that was not given is read from the In area.
class Chaining {
 public:
  // `roots` holds all that will be asked for.
  Chaining(const Network& network, Logic& logic, const Signals& roots);

  void give(Signal input, Signal value) { written_[node_of(input)] = value; }
  Signals write(const Signals& signals);

 private:
  const Network& network_;
  Logic& logic_;
  std::vector<std::uint32_t> uses_;  // by signal
  Signals written_;
};

}  // namespace gdlz::circuit
