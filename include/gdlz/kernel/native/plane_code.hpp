#pragma once

// Straight-line code on planes. A plane is a vector with one bit for each of several hundred lanes, so one
// instruction evaluates a gate in all lanes. The code runs as AVX-512, as AVX2 or in an interpreter.

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "gdlz/kernel/native/processor.hpp"

namespace gdlz::native {

inline std::size_t plane_bytes(Processor processor) { return processor == Processor::Avx2 ? 32 : 64; }

// Where the code finds or leaves a plane.
struct Slot {
  enum Area : std::uint8_t { In, Out, Work };

  Area area = Work;
  std::uint32_t index = 0;
};

// A truth table: bit `a + 2b + 4c` is a function's value for the operands a, b and c.
using Truth = std::uint8_t;

// The table of the same function, once its operand i has moved to position `to[i]`.
Truth rearranged(Truth truth, const std::array<unsigned, 3>& to);

// A value as a function of up to three others, its leaves.
struct Cut {
  std::array<std::uint32_t, 3> leaves{};
  std::uint8_t size = 0;
  Truth truth = 0;
  float cost = 0;

  std::span<const std::uint32_t> nodes() const { return {leaves.data(), size}; }
};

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

// A schedule that can run. Its areas are arrays of aligned planes.
class PlaneCode {
 public:
  virtual ~PlaneCode() = default;
  virtual void run(std::size_t stage, const void* in, void* out, void* work) const = 0;

  std::size_t work_slots = 0;
  std::size_t gates = 0;
};

// Only AVX-512 takes gates of three leaves.
inline std::size_t most_leaves_for(Processor processor) { return processor == Processor::Avx512 ? 3 : 2; }
std::unique_ptr<PlaneCode> make_runnable(const Schedule& schedule, Processor processor);

}  // namespace gdlz::native
