#include "prover.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "shapes.hpp"

namespace gdlz::kif {
namespace {

using Status = Table::Status;

constexpr std::uint32_t nothing_open = ~std::uint32_t{0};
constexpr std::uint64_t steps_between_checks = 4096;
// Reading an answer is one step. The others are weighed by their time.
constexpr std::uint64_t steps_for_a_term = 8;
constexpr std::uint64_t steps_for_a_new_answer = 6;
constexpr std::uint64_t steps_for_a_table = 24;
constexpr std::uint64_t steps_for_compiling = 200;

bool has_pair_that_differs(const Instruction& step, const Term* registers) {
  for (std::size_t i = 0; i < step.operands.size(); i += 2) {
    if (registers[step.operands[i]] != registers[step.operands[i + 1]]) return true;
  }
  return false;
}

// Its answers so far are sound, but no reader may take them for what it once had.
void leave_unfinished(Table& table) {
  table.status = Status::Stale;
  table.settled_rows = Table::never_settled;
}

}  // namespace

void Prover::set_state(std::vector<Term> facts) {
  constexpr std::size_t many_tables = 1'000'000;
  // A game that fills that many within a few states would only fill them again, so it may keep more.
  constexpr std::uint64_t soon = 200;
  if (store_.tables() > (now_ - forgot_at_ < soon ? 4 : 1) * many_tables) {
    open_.clear();
    store_.forget_tables();
    forgot_at_ = now_;
  }
  given_at_[1] = given_at_[2] = ++now_;
  store_.give(keyword::True, std::move(facts), now_);
}

void Prover::set_moves(std::vector<Term> moves) {
  given_at_[2] = ++now_;
  store_.give(keyword::Does, std::move(moves), now_);
}

Procedure& Prover::procedure_knowing(RelationId relation, std::size_t arguments) {
  TermList leaves(terms_.arity(program_.relations[relation].outline), wildcard);
  std::fill_n(leaves.begin(), arguments, terms_.variable(0));
  return procedure(relation, program_.atom(relation, leaves));
}

const Table& Prover::ask(Procedure& procedure, Cells inputs, std::uint64_t steps) {
  // A question that was cut short leaves its tables open.
  for (; !open_.empty(); open_.pop_back()) leave_unfinished(*open_.back());
  last_step_ = steps_ + steps;
  next_check_ = std::min(metered_ + steps_between_checks, last_step_);
  depth_ = 0;
  Table& table = store_.table(procedure, inputs);
  update(table);
  return table;
}

std::vector<Term> Prover::values(Procedure& procedure, Cells inputs) {
  const Table& table = ask(procedure, inputs);
  return {table.row(0), table.row(table.rows)};
}

void Prover::check_steps() {
  const std::uint64_t more = steps_ - std::exchange(metered_, steps_);
  next_check_ = std::min(steps_ + steps_between_checks, last_step_);
  if (meter) meter(more);
  if (steps_ >= last_step_) give_up();
}

void Prover::give_up() const {
  throw LimitReached(
      fmt::format("the rule at {} takes too many steps, or recurses too deeply, to be evaluated",
                  program_.place(last_offset_).str()));
}

inline void Prover::update(Table& table) {
  if (table.status == Status::Open) {
    lowest_reached_ = std::min(lowest_reached_, table.position);
  } else if (table.status == Status::Stale ||
             table.checked_at < given_at_[static_cast<std::size_t>(table.procedure->level)]) {
    evaluate(table);
  }
}

// Tarjan's algorithm: the first call of a recursive group repeats the group, and completes it.
void Prover::evaluate(Table& table) {
  if (++depth_ > limits::kif_proof_depth) give_up();
  spend(table.checked_at == 0 ? steps_for_a_table : 1);
  const std::uint64_t since = std::exchange(table.checked_at, now_);
  bool is_outdated = since < given_at_[static_cast<std::size_t>(table.procedure->level)];
  const bool was_complete = std::exchange(table.status, Status::Open) == Status::Complete;
  if (is_outdated) table.rows = 0;
  table.position = static_cast<std::uint32_t>(open_.size());
  open_.push_back(&table);
  const std::uint32_t outer = lowest_reached_;
  for (; table.status == Status::Open; is_outdated = false) {
    lowest_reached_ = nothing_open;
    const std::uint64_t gains_before = gains_;
    if (is_outdated && was_complete && has_same_sources(table, since)) {
      table.rows = table.settled_rows;
    } else {
      if (is_outdated) table.sources.clear();
      apply_rules(table);
    }
    if (lowest_reached_ < table.position) break;
    const bool is_done = lowest_reached_ == nothing_open || gains_ == gains_before;
    for (; open_.size() > table.position + (is_done ? 0 : 1); open_.pop_back()) {
      Table& member = *open_.back();
      member.status = Status::Complete;
      if (std::exchange(member.settled_rows, member.rows) != member.rows) member.changed_at = now_;
      if (!is_done) leave_unfinished(member);
    }
  }
  lowest_reached_ = table.status == Status::Open ? std::min(outer, lowest_reached_) : outer;
  --depth_;
}

// Going in the order of reading, it asks for nothing that the rules would not ask for.
bool Prover::has_same_sources(const Table& table, std::uint64_t since) {
  return std::ranges::all_of(table.sources, [&](Table* source) {
    update(*source);
    return source->status == Status::Complete && source->changed_at <= since;
  });
}

void Prover::apply_rules(Table& table) {
  Procedure& procedure = *table.procedure;
  if (const Builtin* builtin = program_.relations[procedure.relation].builtin)
    return apply_builtin(table, *builtin);
  if (!procedure.rules) {
    procedure.rules.emplace(program_, procedure.relation, procedure.shape);
    spend(4 * program_.relations[procedure.relation].rules.size());
  }
  Evaluation evaluation{{table, now_}, ++evaluations_};
  // The table's own cells move as it grows.
  const TermList inputs(table.cells.data(), table.cells.data() + procedure.inputs);
  procedure.rules->find(cells_of(inputs), [&](std::uint32_t position) {
    return apply_rule(evaluation, position) && procedure.outputs == 0;
  });
}

void Prover::apply_builtin(Table& table, const Builtin& builtin) {
  Cells inputs(table.cells.data(), table.procedure->inputs);
  Evaluation evaluation{{table, now_}, ++evaluations_};
  for (const Term atom : program_.calculated(call_of(terms_, table.procedure->shape, inputs), builtin))
    apply_fact(evaluation, atom);
}

Term Prover::list_of(const Table& table) {
  TermList items(table.row(0), table.row(table.rows));
  spend(steps_for_a_term * items.size());
  std::ranges::sort(items, [&](Term a, Term b) { return comes_before(terms_, a, b); });
  return list_term(terms_, items);
}

bool Prover::apply_rule(Evaluation& evaluation, std::uint32_t position) {
  const Table& table = evaluation.writer.table();
  Procedure& procedure = *table.procedure;
  const std::vector<std::uint32_t>& rules = program_.relations[procedure.relation].rules;
  spend(2);
  if (position >= procedure.clauses.size() || !procedure.clauses[position]) {
    const Rule& rule = program_.rules[rules[position]];
    if (rule.body.empty()) return apply_fact(evaluation, rule.head);
    procedure.clauses.resize(rules.size());
    procedure.clauses[position] =
        std::make_unique<Clause>(compile_clause(terms_, rule, procedure.shape, store_));
    spend(steps_for_compiling);
  }
  const Clause& clause = *procedure.clauses[position];
  if (clause.code.empty()) return false;
  last_offset_ = clause.offset;
  boost::container::small_vector<Term, 32> registers(clause.registers.begin(), clause.registers.end());
  std::copy_n(table.cells.data(), procedure.inputs, registers.data());
  return run(clause.code.data(), registers.data(), evaluation);
}

bool Prover::apply_fact(Evaluation& evaluation, Term fact) {
  const Table& table = evaluation.writer.table();
  Leaves leaves;
  if (!take_apart(terms_, fact, table.procedure->shape, leaves) ||
      !starts_with(table.cells.data(), cells_of(leaves.inputs)))
    return false;
  add_answer(evaluation, cells_of(leaves.outputs));
  return true;
}

inline void Prover::add_answer(Evaluation& evaluation, Cells answer) {
  const bool is_new = evaluation.writer.add(answer);
  gains_ += is_new ? 1 : 0;
  spend(is_new ? steps_for_a_new_answer + answer.size() : 2);
}

inline Cells Prover::gather(const Instruction& step, const Term* registers) {
  const std::size_t count = step.operands.size();
  if (gathered_.size() < count) gathered_.resize(count);
  Term* to = gathered_.data();
  for (const std::uint32_t operand : step.operands) *to++ = registers[operand];
  return {gathered_.data(), count};
}

inline const Table& Prover::call(const Instruction& step, const Term* registers, Evaluation& evaluation) {
  spend(2);
  Table& table = store_.table(*step.callee, gather(step, registers));
  update(table);
  if (Table& reader = evaluation.writer.table();
      step.callee->level != Level::Static && &table != &reader &&
      std::exchange(table.last_reader, evaluation.number) != evaluation.number)
    reader.sources.push_back(&table);
  return table;
}

bool Prover::run(const Instruction* step, Term* registers, Evaluation& evaluation) {
  using Op = Instruction::Op;
  for (;; ++step) {
    switch (step->op) {
      case Op::Pack:
        spend(steps_for_a_term);
        registers[step->first] = terms_.make_from(step->functor, gather(*step, registers));
        break;
      case Op::Unpack: {
        const Term whole = registers[step->operands[0]];
        if (terms_.functor(whole) != step->functor || terms_.arity(whole) != step->arity) return false;
        for (std::uint32_t i = 0; i < step->arity; ++i)
          registers[step->first + i] = terms_.argument(whole, i);
        break;
      }
      case Op::Same:
      case Op::Differ:
        if (has_pair_that_differs(*step, registers) != (step->op == Op::Differ)) return false;
        break;
      case Op::Absent:
      case Op::Any:
        if ((call(*step, registers, evaluation).rows > 0) != (step->op == Op::Any)) return false;
        break;
      case Op::Each:
      case Op::Until: return run_for_each(step, registers, evaluation);
      case Op::Count:
        registers[step->first] = number_term(terms_, call(*step, registers, evaluation).rows);
        break;
      case Op::List: registers[step->first] = list_of(call(*step, registers, evaluation)); break;
      case Op::Answer: add_answer(evaluation, gather(*step, registers)); return true;
    }
  }
}

// A table that is still open may grow meanwhile, so left recursion mostly needs one pass.
bool Prover::run_for_each(const Instruction* step, Term* registers, Evaluation& evaluation) {
  const Table& table = call(*step, registers, evaluation);
  const std::size_t outputs = step->callee->outputs;
  bool has_answered = false;
  ++depth_;
  for (std::uint32_t row = 0; row < table.rows && !(has_answered && step->op == Instruction::Op::Until);
       ++row) {
    spend(1);
    const Term* answer = table.row(row);
    for (std::size_t i = 0; i < outputs; ++i) registers[step->first + i] = answer[i];
    has_answered = run(step + 1, registers, evaluation) || has_answered;
  }
  --depth_;
  return has_answered;
}

}  // namespace gdlz::kif
