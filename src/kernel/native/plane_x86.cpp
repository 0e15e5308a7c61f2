// Translates a schedule of gates to AVX-512 or AVX2, and allocates the vector registers.

#include <algorithm>
#include <cassert>
#include <utility>

#include "jit.hpp"
#include "x86.hpp"

namespace gdlz::native {
namespace {

namespace x86 = asmjit::x86;

constexpr std::uint32_t never = ~std::uint32_t{0};

// Emits one stage. When it needs a register it takes the one whose value is read latest (Belady's rule).
class StageWriter {
 public:
  StageWriter(x86::Assembler& assembler, const Schedule& schedule, Processor processor)
      : out_(assembler),
        schedule_(schedule),
        is_wide_(processor == Processor::Avx512),
        bytes_(plane_bytes(processor)),
        registers_(is_wide_ ? 32 : 15),
        register_of_(schedule.slots.size(), never) {}

  void write(const std::vector<Schedule::Gate>& gates) {
    // For each gate, when each operand and then its result is next read.
    std::vector<std::array<std::uint32_t, 4>> next_reads(gates.size());
    std::vector<std::uint32_t> next_read(schedule_.slots.size(), never);
    for (auto at = static_cast<std::uint32_t>(gates.size()); at-- > 0;) {
      next_reads[at][3] = next_read[gates[at].value];
      for (std::size_t i = 0; i < gates[at].function.size; ++i)
        next_reads[at][i] = std::exchange(next_read[gates[at].function.leaves[i]], at);
    }
    if (!is_wide_) out_.vpcmpeqd(x86::ymm15, x86::ymm15, x86::ymm15);
    for (now_ = 0; now_ < gates.size(); ++now_) write(gates[now_], next_reads[now_]);
    out_.vzeroupper();
    out_.ret();
  }

 private:
  struct Register {
    std::uint32_t value = never;
    std::uint32_t next_read = never;
    bool is_stored = true;
  };
  using Operands = std::array<asmjit::Operand, 3>;

  x86::Vec vector(std::uint32_t number) const {
    return is_wide_ ? x86::Vec(x86::zmm(number)) : x86::Vec(x86::ymm(number));
  }

  x86::Mem home(std::uint32_t value) const {
    const Slot slot = schedule_.slots[value];
    return x86::ptr(std::array{x86::rdi, x86::rsi, x86::rdx}.at(slot.area),
                    static_cast<std::int32_t>(slot.index * bytes_));
  }

  std::uint32_t latest_read() const {
    return static_cast<std::uint32_t>(std::ranges::max_element(registers_, {}, &Register::next_read) -
                                      registers_.begin());
  }

  void assign(std::uint32_t number, const Register& content) {
    Register& old = registers_[number];
    assert((old.value == never || register_of_[old.value] == number) &&
           "registers and values map one to one");
    assert(register_of_[content.value] == never && "a value is in at most one register");
    if (!old.is_stored && old.next_read != never) out_.vmovaps(home(old.value), vector(number));
    if (old.value != never) register_of_[old.value] = never;
    old = content;
    register_of_[content.value] = number;
  }

  // Loads a gate's operands into registers. One that is not read again soon may stay a memory operand.
  Operands fetch(const Cut& function, const std::array<std::uint32_t, 4>& next_reads) {
    constexpr std::uint32_t soon = 24;
    std::size_t in_memory = function.size;
    for (std::size_t i = 0; i < function.size && function.size > 1; ++i) {
      if (register_of_[function.leaves[i]] != never || next_reads[i] - now_ < soon) continue;
      if (in_memory == function.size || next_reads[i] > next_reads[in_memory]) in_memory = i;
    }
    Operands operands;
    for (std::size_t i = 0; i < function.size; ++i) {
      const std::uint32_t value = function.leaves[i];
      if (i != in_memory && register_of_[value] == never) {
        assign(latest_read(), {value, now_, true});
        out_.vmovaps(vector(register_of_[value]), home(value));
      }
      operands[i] = i == in_memory ? asmjit::Operand(home(value)) : vector(register_of_[value]);
    }
    for (std::size_t i = 0; i < function.size; ++i)
      assert((i == in_memory || register_of_[function.leaves[i]] == operands[i].id()) &&
             "loading one operand evicts no other");
    return operands;
  }

  void write(const Schedule::Gate& gate, const std::array<std::uint32_t, 4>& next_reads) {
    const Operands operands = fetch(gate.function, next_reads);
    std::uint32_t target = never;
    for (std::size_t i = 0; i < gate.function.size; ++i) {
      if (!operands[i].isReg()) continue;
      registers_[operands[i].id()].next_read = next_reads[i];
      if (next_reads[i] == never) target = operands[i].id();
    }
    if (gate.function.size == 1 && gate.function.truth == 0xAA && next_reads[3] == never) {
      out_.vmovaps(home(gate.value), operands[0].as<x86::Vec>());
      return;
    }
    if (target == never) target = latest_read();
    assign(target, {gate.value, next_reads[3], gate.must_store});
    if (gate.function.size < 3 && (!is_wide_ || (gate.function.truth & 1U) == 0)) {
      write_binary(gate.function.truth, vector(target), operands);
    } else {
      write_ternary(gate.function, vector(target), operands);
    }
    if (gate.must_store) out_.vmovaps(home(gate.value), vector(target));
  }

  void write_binary(Truth truth, const x86::Vec& target, Operands operands) {
    namespace Inst = x86::Inst;
    const bool negates = (truth & 1U) != 0;
    const unsigned normal = (negates ? ~unsigned{truth} : truth) & 0xFU;
    const std::array<asmjit::InstId, 4> names =
        is_wide_
            ? std::array<asmjit::InstId, 4>{Inst::kIdVpandd, Inst::kIdVpandnd, Inst::kIdVpord,
                                            Inst::kIdVpxord}
            : std::array<asmjit::InstId, 4>{Inst::kIdVpand, Inst::kIdVpandn, Inst::kIdVpor, Inst::kIdVpxor};
    const auto [conjunction, and_not, disjunction, difference] = names;
    const auto commutative = [&](asmjit::InstId name) {
      const std::size_t first = operands[0].isMem() ? 1 : 0;
      out_.emit(name, target, operands[first], operands[1 - first]);
    };
    const auto without = [&](const asmjit::Operand& kept, const asmjit::Operand& removed) {
      if (removed.isReg()) return static_cast<void>(out_.emit(and_not, target, removed, kept));
      // Only the second operand can lie in memory, and that is not the negated one.
      if (is_wide_ && target.id() == kept.id())
        return static_cast<void>(out_.emit(Inst::kIdVpternlogd, target, kept, removed, 0x44));
      const bool borrows_ones = target.id() == kept.id();
      const x86::Vec spare = borrows_ones ? x86::ymm15 : target;
      out_.vmovaps(spare, removed.as<x86::Mem>());
      out_.emit(and_not, target, spare, kept);
      if (borrows_ones) out_.vpcmpeqd(x86::ymm15, x86::ymm15, x86::ymm15);
    };
    switch (normal) {
      case 0x8: commutative(conjunction); break;
      case 0xE: commutative(disjunction); break;
      case 0x6: commutative(difference); break;
      case 0x2: without(operands[0], operands[1]); break;
      case 0x4: without(operands[1], operands[0]); break;
      case 0x0: out_.emit(difference, target, target, target); break;
      default: out_.emit(Inst::kIdVmovaps, target, operands[normal == 0xA ? 0 : 1]);
    }
    if (negates) out_.emit(difference, target, target, x86::ymm15);
  }

  // vpternlog overwrites its first operand, takes only its last from memory, and numbers them the other way
  // round.
  void write_ternary(const Cut& function, const x86::Vec& target, const Operands& operands) {
    std::array<unsigned, 3> order{0, 1, 2};
    const auto rank = [&](unsigned i) {
      if (operands[i].isNone()) return 1;
      if (operands[i].isMem()) return 3;
      return operands[i].id() == target.id() ? 0 : 2;
    };
    std::ranges::sort(order, {}, rank);
    const auto operand = [&](std::size_t i) {
      return operands[order[i]].isNone() ? asmjit::Operand(target) : operands[order[i]];
    };
    if (rank(order[0]) == 2) out_.emit(x86::Inst::kIdVmovaps, target, operand(0));
    std::array<unsigned, 3> to{};
    for (unsigned i = 0; i < 3; ++i) to[order[i]] = 2 - i;
    out_.emit(x86::Inst::kIdVpternlogd, target, operand(1), operand(2), rearranged(function.truth, to));
  }

  x86::Assembler& out_;
  const Schedule& schedule_;
  bool is_wide_;
  std::size_t bytes_;
  std::vector<Register> registers_;  // AVX2 keeps all ones in its sixteenth
  std::vector<std::uint32_t> register_of_;
  std::uint32_t now_ = 0;
};

struct NativeCode final : PlaneCode {
  using Stage = void (*)(const void* in, void* out, void* work);

  void run(std::size_t stage, const void* in, void* out, void* work) const override {
    reinterpret_cast<Stage>(stages[stage].get())(in, out, work);
  }

  std::vector<std::shared_ptr<void>> stages;
};

}  // namespace

std::unique_ptr<PlaneCode> x86_of(const Schedule& schedule, Processor processor) {
  auto code = std::make_unique<NativeCode>();
  for (const auto& gates : schedule.stages) {
    code->stages.push_back(assemble(
        [&](x86::Assembler& assembler) { StageWriter(assembler, schedule, processor).write(gates); }));
    if (!code->stages.back()) return {};
  }
  return code;
}

}  // namespace gdlz::native
