#pragma once

#include "logic.hpp"

namespace gdlz::circuit {

// A number in each lane, lowest bit first.
using Number = Signals;

Number subtract(Logic& logic, const Number& a, const Number& b, std::size_t width);

// Counts the bits that are set, and finds the one of a given rank. The bits are counted in groups;
// the rank picks a group, and a smaller chooser picks within it.
class Chooser {
 public:
  Chooser(Logic& logic, Signals bits);

  const Number& total() const { return before_.back(); }
  // For a rank below the total: which bit has it.
  Signals pick(const Number& rank) const;

 private:
  Logic& logic_;
  Signals bits_;
  std::size_t group_size_;
  std::vector<Number> before_{1};  // how many are set before each group
};

}  // namespace gdlz::circuit
