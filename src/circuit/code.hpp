#pragma once

#include "gdlz/circuit/circuit.hpp"
#include "schedule.hpp"

namespace gdlz::circuit {

inline std::size_t plane_bytes(Processor processor) { return processor == Processor::Avx2 ? 32 : 64; }

// A schedule that can run. Its areas are arrays of aligned planes.
class Code {
 public:
  virtual ~Code() = default;
  virtual void run(std::size_t stage, const void* in, void* out, void* work) const = 0;

  std::size_t work_slots = 0;
  std::size_t gates = 0;
};

std::unique_ptr<Code> compile(const Logic& logic, const std::vector<Outputs>& stages,
                              std::uint32_t first_free, Processor processor);
std::unique_ptr<Code> native_code(const Schedule& schedule, Processor processor);

}  // namespace gdlz::circuit
