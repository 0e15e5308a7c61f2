#include "clause.hpp"

#include <list>

#include "shapes.hpp"

namespace gdlz::kif {
namespace {

using Op = Instruction::Op;

class ClauseCompiler {
 public:
  ClauseCompiler(Terms& terms, Rule rule, Term shape, Callees& callees)
      : terms_(terms), rule_(std::move(rule)), shape_(shape), callees_(callees) {}

  Clause run() {
    clause_.offset = rule_.offset;
    while (open_variable(rule_.head, shape_)) {
    }
    if (!take_apart(terms_, rule_.head, shape_, head_)) return std::move(clause_);
    uses_.resize(rule_.variables);
    count_uses(rule_.head);
    for (const Literal& literal : rule_.body) count_uses(literal.atom);
    match_all(head_.inputs, fresh_registers(head_.inputs.size()));
    for (std::list<Literal> rest(rule_.body.begin(), rule_.body.end()); !rest.empty();) {
      const auto next = best_of(rest);
      add_literal(*next);
      rest.erase(next);
    }
    clause_.code.push_back({Op::Answer, built(head_.outputs)});
    return std::move(clause_);
  }

 private:
  // Where the head has a variable and the shape a functor, puts that functor over new variables throughout
  // the rule. False if there is no such place.
  bool open_variable(Term term, Term shape) {
    if (terms_.arity(shape) == 0) return false;
    if (!terms_.is_variable(term)) {
      if (terms_.outline(term) != terms_.outline(shape)) return false;
      for (std::size_t i = 0; i < terms_.arity(shape); ++i) {
        if (open_variable(terms_.argument(term, i), terms_.argument(shape, i))) return true;
      }
      return false;
    }
    Bindings change(rule_.variables);
    const std::uint32_t old_variables = rule_.variables;
    TermList parts;
    while (parts.size() < terms_.arity(shape)) parts.push_back(terms_.variable(rule_.variables++));
    change.bind(terms_.number_of(term), terms_.make(terms_.functor(shape), parts));
    for (std::uint32_t other = 0; other < old_variables; ++other) change.bind(other, terms_.variable(other));
    rule_.head = terms_.instantiate(rule_.head, change);
    for (Literal& literal : rule_.body) literal.atom = terms_.instantiate(literal.atom, change);
    return true;
  }

  void count_uses(Term term) {
    if (terms_.is_variable(term)) ++uses_[terms_.number_of(term)];
    for (std::size_t i = 0; i < terms_.arity(term) && !terms_.is_ground(term); ++i)
      count_uses(terms_.argument(term, i));
  }

  // Authors order their literals for a prover that reads from left to right, and a derived relation may be
  // endless if it is asked sooner. So only a literal that needs no rule overtakes others: if it is a test, or
  // has clearly fewer answers. So does the very call that is being answered, whose table is there anyway.
  std::list<Literal>::iterator best_of(std::list<Literal>& rest) {
    constexpr std::size_t lookahead = 24;
    constexpr double derived_fanout = 2.5;
    auto best = rest.end();
    double to_beat = 0;
    std::size_t seen = 0;
    for (auto literal = rest.begin(); literal != rest.end(); ++literal) {
      if (best != rest.end() && ++seen > lookahead) break;
      const bool is_test = terms_.is_bound(literal->atom, bound_);
      if (literal->gathers() && rest.size() == 1) return literal;
      if (literal->gathers() || (!is_test && !literal->binds())) continue;
      if (literal->compares()) return literal;
      Leaves leaves;
      const Term shape = shape_of(terms_, literal->atom, bound_, leaves);
      std::optional<double> fanout = callees_.fanout(literal->relation, shape);
      if (fanout && is_test) return literal;
      if (!is_test && shape == shape_ && leaves.inputs == head_.inputs) fanout = 1;
      if (best != rest.end() && (!fanout || *fanout >= to_beat)) continue;
      best = literal;
      to_beat = fanout.value_or(derived_fanout) / 2;
    }
    if (best == rest.end()) throw std::logic_error("an unsafe rule was let through");
    return best;
  }

  void add_literal(const Literal& literal) {
    if (literal.compares()) {
      clause_.code.push_back(
          {literal.is == Literal::Is::Same ? Op::Same : Op::Differ, built(terms_.arguments(literal.atom))});
      return;
    }
    if (literal.gathers()) return add_gathering(literal);
    Leaves leaves;
    const Term shape = shape_of(terms_, literal.atom, bound_, leaves);
    const auto is_idle = [&](Term leaf) {
      return terms_.is_variable(leaf) && uses_[terms_.number_of(leaf)] == 1;
    };
    const auto is_known = [&](Term leaf) { return terms_.is_bound(leaf, bound_); };
    Instruction call{std::ranges::all_of(head_.outputs, is_known) ? Op::Until : Op::Each,
                     built(leaves.inputs)};
    if (std::ranges::all_of(leaves.outputs, is_idle)) call.op = literal.binds() ? Op::Any : Op::Absent;
    call.callee = &callees_.procedure(literal.relation, shape);
    call.first = fresh_registers(leaves.outputs.size());
    clause_.code.push_back(call);
    match_all(leaves.outputs, call.first);
  }

  void add_gathering(const Literal& literal) {
    TermList arguments = terms_.arguments(literal.atom);
    const Term result = std::exchange(arguments.back(), terms_.variable(rule_.variables));
    Leaves leaves;
    const Term shape = shape_of(terms_, terms_.make(terms_.functor(literal.atom), arguments), bound_, leaves);
    Instruction call{literal.is == Literal::Is::Count ? Op::Count : Op::List, built(leaves.inputs)};
    call.callee = &callees_.procedure(literal.relation, shape);
    call.first = fresh_registers(1);
    clause_.code.push_back(call);
    match(result, call.first);
  }

  std::uint32_t fresh_registers(std::size_t count) {
    const std::size_t first = clause_.registers.size();
    clause_.registers.resize(first + count);
    return static_cast<std::uint32_t>(first);
  }

  // The registers that hold these terms, whose variables are bound.
  TermList built(const TermList& terms) {
    TermList registers;
    for (const Term term : terms) {
      if (!homes_.contains(term)) {
        const std::uint32_t home = homes_[term] = fresh_registers(1);
        if (terms_.is_ground(term)) {
          clause_.registers[home] = term;
        } else {
          clause_.code.push_back({Op::Pack, built(terms_.arguments(term)), home, terms_.functor(term)});
        }
      }
      registers.push_back(homes_.at(term));
    }
    return registers;
  }

  void match_all(const TermList& patterns, std::uint32_t first) {
    for (const Term pattern : patterns) match(pattern, first++);
  }

  void match(Term pattern, std::uint32_t value) {
    if (terms_.is_ground(pattern) || homes_.contains(pattern)) {
      clause_.code.push_back({Op::Same, {built({pattern})[0], value}});
      return;
    }
    homes_[pattern] = value;
    if (terms_.is_variable(pattern)) return bound_.push_back(terms_.number_of(pattern));
    const auto arity = static_cast<std::uint32_t>(terms_.arity(pattern));
    const std::uint32_t first = fresh_registers(arity);
    clause_.code.push_back({Op::Unpack, {value}, first, terms_.functor(pattern), arity});
    match_all(terms_.arguments(pattern), first);
  }

  Terms& terms_;
  Rule rule_;
  Term shape_;
  Callees& callees_;
  Clause clause_;
  Leaves head_;
  TermList bound_;
  std::vector<std::uint32_t> uses_;                // by variable
  std::unordered_map<Term, std::uint32_t> homes_;  // the register of each term that has one
};

}  // namespace

Clause compile_clause(Terms& terms, Rule rule, Term shape, Callees& callees) {
  return ClauseCompiler(terms, std::move(rule), shape, callees).run();
}

}  // namespace gdlz::kif
