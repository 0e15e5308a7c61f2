#pragma once

#include "cover.hpp"

namespace gdlz::circuit {

struct Output {
  Signal signal;
  Slot slot;
};
using Outputs = std::vector<Output>;

using native::Schedule;

// The Work area is free from `first_free` on. Where `most_leaves` is 2, each inner gate is in normal form: it
// gives false for false operands, which spares the negations that AVX2 lacks.
Schedule schedule(const Logic& logic, const std::vector<Outputs>& stages, std::size_t most_leaves,
                  std::uint32_t first_free);

}  // namespace gdlz::circuit
