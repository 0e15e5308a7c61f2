#include "gdlz/kernel/native/word_code.hpp"

#include <array>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "x86.hpp"

namespace gdlz::native {
namespace {

// False to give up.
bool apply(const Instruction& instruction, Word& to, Word from) {
  switch (instruction.op) {
    case Op::Add: return !__builtin_add_overflow(to, from, &to);
    case Op::Subtract: return !__builtin_sub_overflow(to, from, &to);
    case Op::Multiply: return !__builtin_mul_overflow(to, from, &to);
    case Op::Divide:
    case Op::Remainder:
      if (from == 0 || to == spilled) return false;
      to = (instruction.op == Op::Divide ? Integer(to) / from : Integer(to) % from).word();
      break;
    case Op::Min: to = std::min(to, from); break;
    case Op::Max: to = std::max(to, from); break;
    case Op::Xor: to ^= from; break;
    case Op::And: to &= from; break;
    case Op::Or: to |= from; break;
    case Op::ShiftLeft: to = static_cast<Word>(static_cast<std::uint64_t>(to) << (from & 63)); break;
    case Op::ShiftRight: to >>= from & 63; break;
    case Op::Compare: to = compare(instruction.comparison, to, from) ? 1 : 0; break;
    default: to = from;
  }
  return true;
}

bool jumps(const Instruction& instruction, Word left, Word right) {
  switch (instruction.op) {
    case Op::JumpIf: return compare(instruction.comparison, left, right);
    case Op::JumpIfAnyBit: return (left & right) != 0;
    case Op::JumpIfNoBit: return (left & right) == 0;
    default: return instruction.op == Op::Jump;
  }
}

}  // namespace

Program::Program(WordCode code, Backend backend) {
  if (backend == Backend::Exact) return;
  if (backend != Backend::Bytecode) machine_code_ = x86_of(code);
  entry_ = reinterpret_cast<Entry>(machine_code_.get());
  if (entry_ != nullptr) code.instructions = {};
  code.marks.resize(entry_ != nullptr ? 0 : code.labels);
  for (std::size_t i = 0; i < code.instructions.size(); ++i) {
    if (code.instructions[i].op == Op::Mark) code.marks[code.instructions[i].label] = i;
  }
  code_ = std::make_shared<const WordCode>(std::move(code));
}

Word Program::interpret(const Word* state, const Word* move, Word* out, Word* work) const {
  if (!code_) return gave_up;
  boost::container::small_vector<Word, 16> temps(static_cast<std::size_t>(code_->temps));
  const std::array<const Word*, 7> readable{nullptr, temps.data(),       state, move, out,
                                            work,    code_->table.data()};
  const auto position = [&](const Operand& operand) {
    return operand.value +
           (operand.index == Operand::direct ? 0 : temps[static_cast<std::size_t>(operand.index)]);
  };
  const auto read = [&](const Operand& operand) {
    return operand.area == Area::Constant
               ? operand.value
               : readable[static_cast<std::size_t>(operand.area)][position(operand)];
  };
  for (std::size_t next = 0;; ++next) {
    const Instruction& instruction = code_->instructions[next];
    const Word from = read(instruction.from);
    if (instruction.op == Op::Return) return from;
    if (instruction.op < Op::JumpIf) {
      Word* area = instruction.to.area == Area::Out ? out : work;
      if (instruction.to.area == Area::Temp) area = temps.data();
      if (!apply(instruction, area[position(instruction.to)], from)) return gave_up;
    } else if (jumps(instruction, read(instruction.to), from)) {
      if (instruction.label == give_up) return gave_up;
      next = code_->marks[instruction.label];
    }
  }
}

}  // namespace gdlz::native
