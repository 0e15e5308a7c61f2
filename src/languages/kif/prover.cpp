#include "prover.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::kif {
namespace {

constexpr std::uint32_t nothing_open = ~std::uint32_t{0};

void sort_unique(std::vector<Term>& atoms) {
  std::ranges::sort(atoms);
  atoms.erase(std::ranges::unique(atoms).begin(), atoms.end());
}

}  // namespace

Prover::Prover(Program& program) : program_(program), terms_(program.terms) {
  constexpr std::size_t few_rules = 8;
  for (const Relation& relation : program.relations) {
    std::vector<RuleIndex>& own =
        indices_.emplace_back(relation.rules.size() > few_rules ? terms_.arity(relation.outline) : 0);
    for (std::size_t position = 0; position < own.size(); ++position) {
      for (const std::uint32_t rule : relation.rules) {
        const Term argument = terms_.argument(program.rules[rule].head, position);
        own[position][terms_.is_ground(argument) ? argument : wildcard].push_back(rule);
      }
    }
  }
}

void Prover::set_state(const std::vector<Term>& facts) {
  ++epochs_[1];
  ++epochs_[2];
  given_[keyword::True] = facts;
  std::ranges::sort(given_[keyword::True]);
}

void Prover::set_moves(const std::vector<Term>& moves) {
  ++epochs_[2];
  given_[keyword::Does] = moves;
  std::ranges::sort(given_[keyword::Does]);
}

const std::vector<Term>& Prover::ask(RelationId relation, Term call, std::uint64_t steps) {
  // A question that was cut short leaves its tables open.
  for (Table* table : std::exchange(open_, {})) table->status = Status::Stale;
  steps_left_ = steps;
  depth_ = 0;
  return answers(relation, call);
}

Prover::Table& Prover::table_of(Term call, Level level) {
  if (call >= table_numbers_.size()) table_numbers_.resize(terms_.size() + terms_.size() / 2);
  if (table_numbers_[call] == 0) {
    table_numbers_[call] = static_cast<std::uint32_t>(tables_.size());
    tables_.emplace_back();
  }
  Table& table = tables_[table_numbers_[call]];
  if (const std::uint64_t now = epochs_[static_cast<std::size_t>(level)];
      std::exchange(table.epoch, now) != now) {
    table.answers.clear();
    table.status = Status::Stale;
  }
  return table;
}

const std::vector<Term>& Prover::answers(RelationId relation, Term call) {
  Table& table = table_of(call, program_.relations[relation].level);
  if (table.status == Status::Open) lowest_reached_ = std::min(lowest_reached_, table.position);
  if (table.status != Status::Stale) return table.answers;
  if (relation > keyword::Does) {
    evaluate(relation, call, table);
    return table.answers;
  }
  if (!terms_.is_ground(call)) {
    std::ranges::copy_if(given_[relation], std::back_inserter(table.answers),
                         [&](Term atom) { return terms_.overlap(call, atom); });
  } else if (std::ranges::binary_search(given_[relation], call)) {
    table.answers.push_back(call);
  }
  table.status = Status::Complete;
  return table.answers;
}

// Tarjan's algorithm: the first call of a recursive group repeats the group, and completes it.
void Prover::evaluate(RelationId relation, Term call, Table& table) {
  table.status = Status::Open;
  table.position = static_cast<std::uint32_t>(open_.size());
  open_.push_back(&table);
  const std::uint32_t outer = lowest_reached_;
  while (table.status == Status::Open) {
    lowest_reached_ = nothing_open;
    const std::uint64_t gains_before = gains_;
    std::vector<Term> found = table.answers;
    apply_rules(relation, call, found);
    sort_unique(found);
    gains_ += found.size() - table.answers.size();
    table.answers = std::move(found);
    if (lowest_reached_ < table.position) break;
    const bool is_done = lowest_reached_ == nothing_open || gains_ == gains_before;
    for (; open_.size() > table.position + (is_done ? 0 : 1); open_.pop_back())
      open_.back()->status = is_done ? Status::Complete : Status::Stale;
  }
  lowest_reached_ = table.status == Status::Open ? std::min(outer, lowest_reached_) : outer;
}

void Prover::apply_rules(RelationId relation, Term call, std::vector<Term>& found) {
  static const std::vector<std::uint32_t> none;
  std::array candidates{&std::as_const(program_.relations[relation].rules), &none};
  for (std::size_t position = 0; position < indices_[relation].size(); ++position) {
    const Term argument = terms_.argument(call, position);
    if (!terms_.is_ground(argument)) continue;
    const auto rules_with = [&](Term key) {
      const auto entry = indices_[relation][position].find(key);
      return entry != indices_[relation][position].end() ? &entry->second : &none;
    };
    const std::array<const std::vector<std::uint32_t>*, 2> fewer{rules_with(argument), rules_with(wildcard)};
    if (fewer[0]->size() + fewer[1]->size() < candidates[0]->size() + candidates[1]->size())
      candidates = fewer;
  }
  for (const std::vector<std::uint32_t>* numbers : candidates) {
    for (const std::uint32_t number : *numbers) {
      const Rule& rule = program_.rules[number];
      Bindings bindings(rule.variables);
      if (terms_.match(rule.head, call, bindings) && prove(rule, 0, bindings, call, found)) return;
    }
  }
}

bool Prover::prove(const Rule& rule, std::size_t position, Bindings& bindings, Term call,
                   std::vector<Term>& found) {
  if (steps_left_-- == 0 || depth_ > limits::kif_proof_depth) {
    throw LimitReached(
        fmt::format("the rule at {} takes too many steps, or recurses too deeply, to be evaluated",
                    program_.place(rule.offset).str()));
  }
  if (position == rule.body.size()) {
    const Term head = terms_.instantiate(rule.head, bindings);
    if (found.size() == found.capacity() && found.size() > limits::variables) sort_unique(found);
    if (terms_.overlap(call, head)) found.push_back(head);
    return head == call;
  }
  const Literal& literal = rule.body[position];
  bool is_done = false;
  ++depth_;
  if (literal.binds()) {
    const std::size_t mark = bindings.mark();
    for (const Term answer : answers(literal.relation, terms_.instantiate(literal.atom, bindings))) {
      is_done =
          terms_.match(literal.atom, answer, bindings) && prove(rule, position + 1, bindings, call, found);
      bindings.undo(mark);
      if (is_done) break;
    }
  } else if (literal.compares()
                 ? program_.passes(literal, bindings)
                 : answers(literal.relation, terms_.instantiate(literal.atom, bindings)).empty()) {
    is_done = prove(rule, position + 1, bindings, call, found);
  }
  --depth_;
  return is_done;
}

}  // namespace gdlz::kif
