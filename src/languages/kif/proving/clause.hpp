#pragma once

#include "../rules/program.hpp"

namespace gdlz::kif {

struct Procedure;

// One step of a rule. It reads the registers in `operands`, and writes those from `first` on.
struct Instruction {
  enum class Op : std::uint8_t {
    Pack,    // makes a term of `functor`
    Unpack,  // needs a term of `functor` and `arity`, and writes its arguments
    Same,    // needs each pair of operands to be equal
    Differ,  // needs some pair to differ
    Absent,  // needs a call to have no answer
    Any,     // needs a call to have an answer, no matter which
    Each,    // goes on with each answer of a call
    Until,   // the same, until one leads to the end, since the head is already known
    Count,   // writes the number of answers that a call has
    List,    // writes the list of those, in order
    Answer,
  };

  Op op = Op::Answer;
  TermList operands;
  std::uint32_t first = 0;
  Term functor = wildcard;
  std::uint32_t arity = 0;
  Procedure* callee = nullptr;
};

// A rule, compiled for the calls of one shape. The first registers take the call's inputs.
struct Clause {
  std::vector<Instruction> code;  // none if the rule fits no such call
  std::vector<Term> registers;    // with the rule's constants in place
  std::size_t offset = 0;         // of the rule
};

// What compiling needs to know of other relations.
class Callees {
 public:
  virtual ~Callees() = default;
  virtual Procedure& procedure(RelationId relation, Term shape) = 0;
  // How many answers a call is likely to have, if it needs no rule: one of `true`, `does` or plain facts.
  virtual std::optional<double> fanout(RelationId relation, Term shape) = 0;
};

Clause compile_clause(Terms& terms, Rule rule, Term shape, Callees& callees);

}  // namespace gdlz::kif
