#pragma once

#include "store.hpp"

namespace gdlz::kif {

// Goal-directed evaluation with tables. Each call keeps its answers, and a list of the tables that it read.
// In another state it is evaluated again only if one of those has changed. Recursive calls are repeated until
// none gains an answer.
class Prover {
 public:
  static constexpr std::uint64_t default_steps = 500'000'000;

  explicit Prover(Program& program) : program_(program), terms_(program.terms), store_(program) {}

  // `true` atoms, and `does` atoms, each once. Tables from before are void.
  void set_state(std::vector<Term> facts);
  void set_moves(std::vector<Term> moves);

  Procedure& procedure(RelationId relation, Term shape) { return store_.procedure(relation, shape); }
  // For the calls of a relation that know its first few arguments.
  Procedure& procedure_knowing(RelationId relation, std::size_t arguments);
  // Throws LimitReached after that many steps.
  const Table& ask(Procedure& procedure, Cells inputs, std::uint64_t steps = default_steps);
  // The answers of a call with one output.
  std::vector<Term> values(Procedure& procedure, Cells inputs);

  // Is told of the steps taken, some thousands at a time. It may throw.
  std::function<void(std::uint64_t steps)> meter;

 private:
  // A table whose rules are being applied.
  struct Evaluation {
    TableWriter writer;
    std::uint64_t number;
  };

  void update(Table& table);
  void evaluate(Table& table);
  bool has_same_sources(const Table& table, std::uint64_t since);
  void apply_rules(Table& table);
  void apply_builtin(Table& table, const Builtin& builtin);
  bool apply_rule(Evaluation& evaluation, std::uint32_t position);
  bool apply_fact(Evaluation& evaluation, Term fact);
  void add_answer(Evaluation& evaluation, Cells answer);
  // Whether it reached the end of the clause.
  bool run(const Instruction* step, Term* registers, Evaluation& evaluation);
  bool run_for_each(const Instruction* step, Term* registers, Evaluation& evaluation);
  const Table& call(const Instruction& step, const Term* registers, Evaluation& evaluation);
  Term list_of(const Table& table);
  Cells gather(const Instruction& step, const Term* registers);
  void spend(std::uint64_t steps) {
    if ((steps_ += steps) >= next_check_) check_steps();
  }
  void check_steps();
  [[noreturn]] void give_up() const;

  Program& program_;
  Terms& terms_;
  Store store_;
  std::uint64_t now_ = 1;
  std::array<std::uint64_t, 3> given_at_{1, 1, 1};  // by level: when what it depends on was last set
  std::uint64_t forgot_at_ = 0;
  std::vector<Table*> open_;
  std::uint32_t lowest_reached_ = 0;
  std::uint64_t gains_ = 0;
  std::uint64_t evaluations_ = 0;
  std::vector<Term> gathered_;
  std::uint64_t steps_ = 0;
  std::uint64_t metered_ = 0;
  std::uint64_t next_check_ = 0;
  std::uint64_t last_step_ = 0;
  std::size_t depth_ = 0;
  std::size_t last_offset_ = 0;  // of the rule that was last begun
};

}  // namespace gdlz::kif
