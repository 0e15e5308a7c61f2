// Translates word code to x86-64, one instruction at a time.

#include <array>
#include <cassert>

#include "jit.hpp"
#include "x86.hpp"

namespace gdlz::native {
namespace {

namespace x86 = asmjit::x86;
namespace Inst = x86::Inst;

// rax, rcx and rdx are scratch. The first temps live in these registers, and the rest on the stack.
const std::array<x86::Gp, 8> temp_registers{x86::r10, x86::r11, x86::rbx, x86::rbp,
                                            x86::r12, x86::r13, x86::r14, x86::r15};
constexpr int caller_saved = 2;
constexpr int register_temps = 8;

bool fits_immediate(Word value) { return value == static_cast<std::int32_t>(value); }

x86::CondCode condition_of(Kind comparison) {
  switch (comparison) {
    case Kind::Less: return x86::CondCode::kL;
    case Kind::LessEqual: return x86::CondCode::kLE;
    case Kind::Equal: return x86::CondCode::kE;
    case Kind::NotEqual: return x86::CondCode::kNE;
    case Kind::GreaterEqual: return x86::CondCode::kGE;
    default: return x86::CondCode::kG;
  }
}

class Emitter {
 public:
  Emitter(x86::Assembler& assembler, const WordCode& code) : a_(assembler), code_(code) {
    for (Label label = 0; label < code.labels; ++label) labels_.push_back(a_.newLabel());
  }

  void run() {
    for (int i = caller_saved; i < std::min(code_.temps, register_temps); ++i) a_.push(temp_register(i));
    if (frame() > 0) a_.sub(x86::rsp, frame());
    a_.mov(x86::r8, x86::rdx);
    a_.mov(x86::r9, x86::rcx);
    for (const Instruction& instruction : code_.instructions) emit(instruction);
    a_.bind(labels_[give_up]);
    emit({Op::Return, {}, constant(gave_up)});
  }

 private:
  static const x86::Gp& temp_register(Word number) {
    return temp_registers[static_cast<std::size_t>(number)];
  }
  int frame() const { return 8 * (code_.temps - register_temps); }

  // A register or a place in memory, whose address may take rdx and `spare`.
  asmjit::Operand locate(const Operand& operand, const x86::Gp& spare) {
    const auto offset = static_cast<std::int32_t>(8 * operand.value);
    if (operand.area == Area::Temp) {
      assert(operand.value < code_.temps && "a temp has a saved register or a place in the frame");
      if (operand.value < register_temps) return temp_register(operand.value);
      return x86::qword_ptr(x86::rsp, offset - 8 * register_temps);
    }
    x86::Gp base = spare;
    switch (operand.area) {
      case Area::State: base = x86::rdi; break;
      case Area::Move: base = x86::rsi; break;
      case Area::Out: base = x86::r8; break;
      case Area::Work: base = x86::r9; break;
      default: a_.mov(spare, reinterpret_cast<std::uintptr_t>(code_.table.data()));
    }
    if (operand.index == Operand::direct) return x86::qword_ptr(base, offset);
    return x86::qword_ptr(base, in_register(temp(operand.index), x86::rdx), 3, offset);
  }

  x86::Gp in_register(const Operand& operand, const x86::Gp& spare) {
    if (operand.area == Area::Temp && operand.value < register_temps) return temp_register(operand.value);
    load(spare, operand);
    return spare;
  }

  void load(const x86::Gp& target, const Operand& operand) {
    if (operand.area == Area::Constant) {
      a_.mov(target, operand.value);
    } else {
      a_.emit(Inst::kIdMov, target, locate(operand, target));
    }
  }

  asmjit::Operand right_side(const Operand& operand) {
    if (operand.area == Area::Constant && fits_immediate(operand.value)) return asmjit::Imm(operand.value);
    return in_register(operand, x86::rcx);
  }

  void emit(const Instruction& instruction) {
    const asmjit::Label& label = labels_[instruction.label];
    switch (instruction.op) {
      case Op::Mark: a_.bind(label); return;
      case Op::Jump: a_.jmp(label); return;
      case Op::Return: return leave(instruction.from);
      case Op::JumpIf:
      case Op::JumpIfAnyBit:
      case Op::JumpIfNoBit: {
        const x86::Gp left = in_register(instruction.to, x86::rax);
        a_.emit(instruction.op == Op::JumpIf ? Inst::kIdCmp : Inst::kIdTest, left,
                right_side(instruction.from));
        const Kind bits = instruction.op == Op::JumpIfNoBit ? Kind::Equal : Kind::NotEqual;
        a_.j(condition_of(instruction.op == Op::JumpIf ? instruction.comparison : bits), label);
        return;
      }
      case Op::Copy:
        if (instruction.to.area == Area::Temp && instruction.to.value < register_temps &&
            instruction.from.area != Area::Table) {
          return load(temp_register(instruction.to.value), instruction.from);
        }
        return store(instruction.to, right_side(instruction.from));
      default: {
        const x86::Gp result = in_register(instruction.to, x86::rax);
        calculate(instruction, result);
        if (result == x86::rax) store(instruction.to, result);
      }
    }
  }

  void store(const Operand& to, const asmjit::Operand& value) {
    a_.emit(Inst::kIdMov, locate(to, x86::rdx), value);
  }

  void leave(const Operand& result) {
    load(x86::rax, result);
    if (frame() > 0) a_.add(x86::rsp, frame());
    for (int i = std::min(code_.temps, register_temps); i-- > caller_saved;) a_.pop(temp_register(i));
    a_.ret();
  }

  void calculate(const Instruction& instruction, const x86::Gp& result) {
    const Operand& from = instruction.from;
    const auto checked = [&](Inst::Id id, const asmjit::Operand& right) {
      a_.emit(id, result, right);
      a_.jo(labels_[give_up]);
    };
    switch (instruction.op) {
      case Op::Add: return checked(Inst::kIdAdd, right_side(from));
      case Op::Subtract: return checked(Inst::kIdSub, right_side(from));
      case Op::Multiply: return checked(Inst::kIdImul, in_register(from, x86::rcx));
      case Op::Divide:
      case Op::Remainder: return divide(result, from, instruction.op == Op::Divide);
      case Op::Xor: a_.emit(Inst::kIdXor, result, right_side(from)); return;
      case Op::And: a_.emit(Inst::kIdAnd, result, right_side(from)); return;
      case Op::Or: a_.emit(Inst::kIdOr, result, right_side(from)); return;
      case Op::Min:
      case Op::Max: {
        const x86::Gp other = in_register(from, x86::rcx);
        a_.cmp(result, other);
        a_.cmov(instruction.op == Op::Min ? x86::CondCode::kG : x86::CondCode::kL, result, other);
        return;
      }
      case Op::Compare: {
        const asmjit::Operand right = right_side(from);
        a_.xor_(x86::edx, x86::edx);
        a_.emit(Inst::kIdCmp, result, right);
        a_.set(condition_of(instruction.comparison), x86::dl);
        a_.mov(result, x86::rdx);
        return;
      }
      default: {
        const Inst::Id shift = instruction.op == Op::ShiftLeft ? Inst::kIdShl : Inst::kIdSar;
        if (from.area != Area::Constant) load(x86::rcx, from);
        a_.emit(shift, result,
                from.area == Area::Constant ? asmjit::Operand(asmjit::Imm(from.value))
                                            : asmjit::Operand(x86::cl));
      }
    }
  }

  // idiv rounds towards zero, and the language rounds down.
  void divide(const x86::Gp& result, const Operand& divisor, bool wants_quotient) {
    load(x86::rcx, divisor);
    a_.test(x86::rcx, x86::rcx);
    a_.jz(labels_[give_up]);
    a_.mov(x86::rax, result);
    a_.cmp(x86::rax, 1);  // overflows for the least word alone, whose quotient may not fit
    a_.jo(labels_[give_up]);
    a_.cqo(x86::rdx, x86::rax);
    a_.idiv(x86::rdx, x86::rax, x86::rcx);
    const asmjit::Label rounded = a_.newLabel();
    const asmjit::Label same_sign = a_.newLabel();
    a_.test(x86::rdx, x86::rdx);
    a_.jz(rounded);
    a_.xor_(x86::rdx, x86::rcx);
    a_.jns(same_sign);
    a_.xor_(x86::rdx, x86::rcx);
    a_.add(x86::rdx, x86::rcx);
    a_.dec(x86::rax);
    a_.jmp(rounded);
    a_.bind(same_sign);
    a_.xor_(x86::rdx, x86::rcx);
    a_.bind(rounded);
    a_.mov(result, wants_quotient ? x86::rax : x86::rdx);
  }

  x86::Assembler& a_;
  const WordCode& code_;
  std::vector<asmjit::Label> labels_;
};

}  // namespace

std::shared_ptr<void> x86_of(const WordCode& code) {
  return assemble([&](x86::Assembler& assembler) { Emitter(assembler, code).run(); });
}

}  // namespace gdlz::native
