#pragma once

// Rules are compiled to programs on machine words. A program gives up on
// whatever is not plain word arithmetic: an overflow, an error in the rules, a quantifier that must be
// solved. Its caller then asks the Evaluator, so giving up is always right and only costs time.

#include <memory>
#include <vector>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz::native {

// How compiled rules run. Each gives the same answers, and Bytecode serves where native code cannot be made.
// Native turns to the game's circuit for bulk work where that is faster, and the last three always do.
enum class Backend : std::uint8_t { Native, Bytecode, Exact, Avx512Circuit, Avx2Circuit, InterpretedCircuit };

// The arrays of words that a program reads and writes.
enum class Area : std::uint8_t { Constant, Temp, State, Move, Out, Work, Table };

struct Operand {
  static constexpr int direct = -1;

  Area area = Area::Constant;
  Word value = 0;      // the constant, or a position in the area
  int index = direct;  // a Temp that is added to the position
};

inline Operand constant(Word value) { return {Area::Constant, value}; }
inline Operand at(Area area, std::size_t position, int index = Operand::direct) {
  return {area, static_cast<Word>(position), index};
}
inline Operand temp(int number) { return {Area::Temp, number}; }

// Each sets `to` to `to OP from`, or jumps on `to OP from`.
enum class Op : std::uint8_t {
  Copy,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Min,
  Max,
  Xor,
  And,
  Or,
  ShiftLeft,
  ShiftRight,
  Compare,  // 1 or 0
  JumpIf,
  JumpIfAnyBit,
  JumpIfNoBit,
  Jump,
  Mark,
  Return,  // `from`
};

using Label = std::uint32_t;
inline constexpr Label give_up = 0;
inline constexpr Word gave_up = spilled;

struct Instruction {
  Op op;
  Operand to;
  Operand from;
  Kind comparison = Kind::Equal;
  Label label = give_up;
};

struct WordCode {
  std::vector<Instruction> instructions;
  std::vector<Word> table;
  int temps = 0;
  Label labels = 1;
  std::vector<std::size_t> marks;  // where each label stands, once it is to be interpreted
};

using Entry = Word (*)(const Word* state, const Word* move, Word* out, Word* work);

class Program {
 public:
  // The default program gives up at once.
  Program() = default;
  Program(WordCode code, Backend backend);

  bool has_code() const { return code_ != nullptr; }
  bool is_native() const { return entry_ != nullptr; }
  Word operator()(const Word* state, const Word* move = nullptr, Word* out = nullptr,
                  Word* work = nullptr) const {
    return entry_ != nullptr ? entry_(state, move, out, work) : interpret(state, move, out, work);
  }

 private:
  Word interpret(const Word* state, const Word* move, Word* out, Word* work) const;

  Entry entry_ = nullptr;
  std::shared_ptr<void> machine_code_;
  std::shared_ptr<const WordCode> code_;
};

}  // namespace gdlz::native
