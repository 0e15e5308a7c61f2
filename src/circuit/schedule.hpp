#pragma once

#include "cover.hpp"

namespace gdlz::circuit {

struct Output {
  Signal signal;
  Slot slot;
};
using Outputs = std::vector<Output>;

// Gates in the order they run. Each value has a slot, which a later value may take over once it is dead.
struct Schedule {
  struct Gate {
    Cut function;  // of values
    std::uint32_t value;
    bool must_store;  // it is an output, or a later stage reads it
  };

  std::vector<std::vector<Gate>> stages;
  std::vector<Slot> slots;  // by value
  std::uint32_t work_slots = 0;
};

// The Work area is free from `first_free` on. With two leaves, a gate that is no output is false when both
// are.
Schedule schedule(const Logic& logic, const std::vector<Outputs>& stages, std::size_t most_leaves,
                  std::uint32_t first_free);

}  // namespace gdlz::circuit
