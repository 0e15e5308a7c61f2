#pragma once

#include <array>
#include <deque>

#include "program.hpp"

namespace gdlz::kif {

// Goal-directed evaluation with tables. A call is an atom with wildcards; its answers are kept for as
// long as what they depend on stays the same, and recursive calls are repeated until none gains one.
class Prover {
 public:
  static constexpr std::uint64_t default_steps = 500'000'000;

  explicit Prover(Program& program);

  // `true` atoms, and `does` atoms.
  void set_state(const std::vector<Term>& facts);
  void set_moves(const std::vector<Term>& moves);

  // The ground atoms that hold and fit the call. Throws LimitReached after that many steps.
  const std::vector<Term>& ask(RelationId relation, Term call, std::uint64_t steps = default_steps);

  std::uint64_t steps_left() const { return steps_left_; }

 private:
  enum class Status : std::uint8_t { Stale, Open, Complete };
  struct Table {
    std::vector<Term> answers;
    std::uint64_t epoch = 0;
    std::uint32_t position = 0;  // in `open_`
    Status status = Status::Stale;
  };
  // The rules of a relation by what their heads have at one argument; the wildcard lists those with variables
  // there.
  using RuleIndex = std::unordered_map<Term, std::vector<std::uint32_t>>;

  Table& table_of(Term call, Level level);
  const std::vector<Term>& answers(RelationId relation, Term call);
  void evaluate(RelationId relation, Term call, Table& table);
  void apply_rules(RelationId relation, Term call, std::vector<Term>& found);
  // True once a ground call has its answer.
  bool prove(const Rule& rule, std::size_t position, Bindings& bindings, Term call, std::vector<Term>& found);

  Program& program_;
  Terms& terms_;
  std::vector<std::vector<RuleIndex>> indices_;
  std::vector<std::uint32_t> table_numbers_;  // by call
  std::deque<Table> tables_{1};
  std::array<std::uint64_t, 3> epochs_{1, 1, 1};
  std::array<std::vector<Term>, 2> given_;  // for `true` and `does`
  std::vector<Table*> open_;
  std::uint32_t lowest_reached_ = 0;
  std::uint64_t gains_ = 0;
  std::uint64_t steps_left_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace gdlz::kif
