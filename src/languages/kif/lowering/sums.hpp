#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"

namespace gdlz::kif {

// Builds ORs of ANDs in a circuit's network, with few gates. The circuit has its choices.
class Sums {
 public:
  explicit Sums(circuit::Circuit& circuit);

  circuit::Signal of_products(std::vector<circuit::Signals> products);

 private:
  circuit::Signal any_of(circuit::Signals signals);

  circuit::Circuit& circuit_;
  std::unordered_map<circuit::Signal, circuit::Signals>
      choices_in_;                     // of the signals that are an OR of choices
  std::vector<std::uint32_t> counts_;  // by signal, and zero between uses
};

}  // namespace gdlz::kif
