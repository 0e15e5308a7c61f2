#include "code.hpp"

namespace gdlz::circuit {
namespace {

class Interpreter final : public Code {
 public:
  explicit Interpreter(const Schedule& schedule) {
    for (const auto& gates_of_stage : schedule.stages) {
      std::vector<Instruction>& stage = stages_.emplace_back();
      for (const auto& [function, value, must_store] : gates_of_stage) {
        const auto operand = [&](std::size_t i) {
          return schedule.slots[i < function.size ? function.leaves[i] : value];
        };
        stage.push_back({operand(0), operand(1), schedule.slots[value], function.truth & 0xFU});
      }
    }
  }

  void run(std::size_t stage, const void* in, void* out, void* work) const override {
    const std::array<void*, 3> areas{const_cast<void*>(in), out, work};
    // Vectors of 16 bytes are what every processor has.
    using Part [[gnu::vector_size(16), gnu::may_alias]] = std::uint64_t;
    constexpr std::size_t parts = 4;
    const auto at = [&](Slot slot) { return static_cast<Part*>(areas[slot.area]) + parts * slot.index; };
    for (const Instruction& instruction : stages_[stage]) {
      const Part* a = at(instruction.a);
      const Part* b = at(instruction.b);
      Part* result = at(instruction.result);
      // Without a branch to mispredict: any function is the xor of some of 1, a, b and ab.
      const unsigned truth = instruction.truth;
      const auto all_if = [](unsigned bit) { return -std::uint64_t{bit & 1U}; };
      const std::uint64_t one = all_if(truth);
      const std::uint64_t of_a = all_if(truth ^ truth >> 1U);
      const std::uint64_t of_b = all_if(truth ^ truth >> 2U);
      const std::uint64_t of_both = all_if(0x6996U >> truth);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < parts; ++i)
        result[i] = (a[i] & ((b[i] & of_both) ^ of_a)) ^ (b[i] & of_b) ^ one;
    }
  }

 private:
  struct Instruction {
    Slot a;
    Slot b;
    Slot result;
    unsigned truth;
  };

  std::vector<std::vector<Instruction>> stages_;
};

}  // namespace

bool is_available(Processor processor) {
#ifdef __x86_64__
  if (processor == Processor::Avx512) return __builtin_cpu_supports("avx512f");
  if (processor == Processor::Avx2) return __builtin_cpu_supports("avx2");
#endif
  return processor == Processor::Interpreter;
}

Processor best_processor() {
  if (is_available(Processor::Avx512)) return Processor::Avx512;
  return is_available(Processor::Avx2) ? Processor::Avx2 : Processor::Interpreter;
}

std::unique_ptr<Code> compile(const Logic& logic, const std::vector<Outputs>& stages,
                              std::uint32_t first_free, Processor processor) {
  const Schedule order = schedule(logic, stages, processor == Processor::Avx512 ? 3 : 2, first_free);
  std::unique_ptr<Code> code = processor == Processor::Interpreter ? std::make_unique<Interpreter>(order)
                                                                   : native_code(order, processor);
  code->work_slots = order.work_slots;
  for (const auto& stage : order.stages) code->gates += stage.size();
  return code;
}

}  // namespace gdlz::circuit
