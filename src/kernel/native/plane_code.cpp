#include "gdlz/kernel/native/plane_code.hpp"

#include "gdlz/kernel/base/diagnostic.hpp"
#include "x86.hpp"

namespace gdlz::native {
namespace {

class Interpreter final : public PlaneCode {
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

Truth rearranged(Truth truth, const std::array<unsigned, 3>& to) {
  unsigned result = 0;
  for (unsigned row = 0; row < 8; ++row) {
    const unsigned old_row = (row >> to[0] & 1U) | (row >> to[1] & 1U) << 1U | (row >> to[2] & 1U) << 2U;
    result |= (unsigned{truth} >> old_row & 1U) << row;
  }
  return static_cast<Truth>(result);
}

std::unique_ptr<PlaneCode> make_runnable(const Schedule& schedule, Processor processor) {
  std::unique_ptr<PlaneCode> code = processor == Processor::Interpreter
                                        ? std::make_unique<Interpreter>(schedule)
                                        : x86_of(schedule, processor);
  if (!code) throw Error({}, "native code could not be made for this game", "add --engine interpreter");
  code->work_slots = schedule.work_slots;
  for (const auto& stage : schedule.stages) code->gates += stage.size();
  return code;
}

}  // namespace gdlz::native
