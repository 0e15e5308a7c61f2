#include "gdlz/kernel/temporal/automaton.hpp"

#include <fmt/format.h>

#include <bit>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz {

// Rewrites a formula about the present stage, given its step, into one about the next stage.
class Automaton::Progression {
 public:
  Progression(Automaton& automaton, const Step& step, bool is_last)
      : automaton_(automaton),
        simplifier_(automaton.simplifier_),
        formulas_(simplifier_.formulas()),
        step_(step),
        is_last_(is_last) {}

  std::vector<std::pair<Expr, bool>> tests;  // the state formulas asked, in order, with their answers
  bool read_values = false;                  // the result depends on more than these answers
  bool needs_move = false;

  Expr of(Expr formula) {
    if (const auto found = done_.find(formula); found != done_.end()) return found->second;
    Expr result =
        formula->has(uses::temporal) || !formula->free.empty() ? composed(formula) : tested(formula);
    return done_[formula] = result;
  }

 private:
  bool lacks_move_for(Expr expression) {
    needs_move = needs_move || (expression->has(uses::path) && !is_last_ && step_.is_last());
    return needs_move;
  }

  Expr tested(Expr formula) {
    if (formula->is(Kind::True) || formula->is(Kind::False)) return formula;
    if (lacks_move_for(formula)) {
      tests.emplace_back(formula, false);
      return formulas_.truth(false);
    }
    tests.emplace_back(formula, automaton_.test_for(formula).holds(step_));
    return formulas_.truth(tests.back().second);
  }

  // `first`, joined with what `second` gives unless `first` decides.
  Expr joined(Kind kind, Expr first, const std::function<Expr()>& second) {
    return first->is(kind == Kind::And ? Kind::False : Kind::True)
               ? first
               : simplifier_.make(kind, {first, second()});
  }

  Expr composed(Expr formula) {
    switch (formula->kind) {
      case Kind::Not: return simplifier_.negate(of(formula->last()));
      case Kind::Iff: return simplifier_.make(Kind::Iff, {of((*formula)[0]), of((*formula)[1])});
      case Kind::And:
      case Kind::Or: {
        Exprs parts;
        for (Expr part : formula->operands) {
          if (parts.emplace_back(of(part))->is(formula->is(Kind::And) ? Kind::False : Kind::True)) break;
        }
        return simplifier_.make(formula->kind, parts);
      }
      case Kind::Next:
      case Kind::StrongNext: return is_last_ ? formulas_.truth(formula->is(Kind::Next)) : formula->last();
      case Kind::Always:
      case Kind::Eventually:
      case Kind::Until:
      case Kind::Release: {
        const bool sought = formula->is(Kind::Until) || formula->is(Kind::Eventually);
        return joined(sought ? Kind::Or : Kind::And, of(formula->last()), [&] {
          if (is_last_) return formulas_.truth(!sought);
          return formula->operands.size() == 1
                     ? formula
                     : joined(sought ? Kind::And : Kind::Or, of((*formula)[0]), [&] { return formula; });
        });
      }
      case Kind::Some: return some(formula);
      default: return with_values(formula);
    }
  }

  // The present state is written into the formula, and the simplifier then solves for the indices.
  Expr some(Expr formula) try {
    read_values = true;
    Expr result = simplifier_.satisfiable(
        {{formula->bound().begin(), formula->bound().end()}, {of(formula->last())}, {}});
    if (!result->free.empty() || result->has(uses::play)) return result;
    return formulas_.truth(Evaluator(automaton_.model_, step_).truth(result));
  } catch (const LimitReached&) {
    const std::optional<Exprs> cases = formula->free.empty() ? instances(formula) : std::nullopt;
    if (!cases) throw;
    return of(simplifier_.any_of(*cases));
  }

  // Where an index picks a proposition or a variable, the state cannot be written in. The body is then
  // written out for each value that its other conditions allow at this stage, if those are few.
  std::optional<Exprs> instances(Expr formula) {
    constexpr int most_instances = 4096;
    Exprs conditions = conjuncts_of(formula->last());
    std::erase_if(conditions, [](Expr part) { return part->has(uses::temporal | uses::strategy); });
    Expr condition = formulas_.chain(Kind::And, conditions);
    Exprs found;
    if (lacks_move_for(condition)) return found;
    Evaluator evaluator(automaton_.model_, step_);
    try {
      const bool is_whole = evaluator.for_each_solution(formula->bound(), condition, 0, [&] {
        Substitution values;
        for (Expr index : formula->bound())
          values[index] = formulas_.constant(index->sort, evaluator.value(index));
        found.push_back(simplifier_.substitute(formula->last(), std::move(values)));
        return found.size() <= most_instances;
      });
      return is_whole ? std::optional(found) : std::nullopt;
    } catch (const Error&) {
      return {};  // only the temporal part bounds the index
    }
  }

  // An atom or term with open indices.
  Expr with_values(Expr node) {
    if (!node->has(uses::play)) return node;
    if (lacks_move_for(node))
      return node->sort == Sort::Formula ? formulas_.truth(false) : formulas_.number(0);
    if (node->is_comparison() && node->has(uses::prime) && is_last_) return formulas_.truth(true);
    if (node->free.empty() && node->sort != Sort::Domain && !node->has(uses::recursion) &&
        !node->is(Kind::Equations))
      return evaluated(node);
    if (node->is(Kind::Legal) && (*node)[0]->is_constant()) return among_legal(node);
    Exprs operands;
    for (Expr operand : node->operands)
      operands.push_back(node->is(Kind::CanForce) ? operand : with_values(operand));
    Expr result = simplifier_.make(node->kind, operands, node->symbol, node->origin);
    if (!result->has(uses::play)) return result;
    throw no_automaton_for(node);
  }

  Expr evaluated(Expr closed) try {
    Evaluator evaluator(automaton_.model_, step_);
    evaluator.set_oracle(automaton_.oracle_);
    return closed->sort == Sort::Formula ? formulas_.truth(evaluator.truth(closed))
                                         : formulas_.constant(closed->sort, evaluator.value(closed));
  } catch (const Error&) {
    throw no_automaton_for(
        closed);  // a condition on the indices may guard it, which their instances will show
  }

  LimitReached no_automaton_for(Expr node) const {
    return LimitReached(fmt::format("no automaton is known for '{}' under a quantifier with so many values",
                                    print(formulas_.signature(), node)));
  }

  Expr among_legal(Expr atom) {
    const ActionSet actions = automaton_.model_.legal_actions(step_.state, (*atom)[0]->value.to_size());
    Exprs boxes;
    for (const ActionBox& box : actions.boxes()) {
      if (box.symbol != atom->symbol) continue;
      Exprs bounds;
      for (std::size_t i = 0; i < box.sides.size(); ++i) {
        Expr parameter = with_values((*atom)[i + 1]);
        bounds.push_back(simplifier_.make(Kind::LessEqual, {formulas_.number(box.sides[i].low), parameter}));
        bounds.push_back(simplifier_.make(Kind::LessEqual, {parameter, formulas_.number(box.sides[i].high)}));
      }
      boxes.push_back(simplifier_.all_of(bounds));
    }
    return simplifier_.any_of(boxes);
  }

  Automaton& automaton_;
  Simplifier& simplifier_;
  Formulas& formulas_;
  Step step_;
  bool is_last_;
  std::unordered_map<Expr, Expr> done_;
};

Automaton::Automaton(const Model& model, StrategyOracle oracle)
    : model_(model), oracle_(std::move(oracle)), simplifier_(model.formulas()), obligations_(simplifier_) {
  number({});
}

Automaton::Id Automaton::state_for(Expr formula) {
  Obligations::Set conjuncts;
  for (Expr conjunct : conjuncts_of(simplifier_.simplify(formula)))
    conjuncts.push_back(obligations_.number(conjunct));
  return number(std::move(conjuncts));
}

Exprs Automaton::owed_in(Id state) {
  const std::scoped_lock lock(mutex_);
  Obligations::Set set = *states_[state];
  obligations_.put_in_order(set);
  Exprs formulas;
  for (const Obligations::Id obligation : set) formulas.push_back(obligations_.formula(obligation));
  return formulas;
}

std::uint64_t Automaton::digest_of(Id state) {
  const Exprs formulas = owed_in(state);
  const std::scoped_lock lock(mutex_);
  std::uint64_t digest = 0;
  for (Expr formula : formulas) digest = Random::mix(digest + obligations_.digest_of(formula));
  return digest;
}

Automaton::Id Automaton::state_owing(const Exprs& formulas) {
  const std::scoped_lock lock(mutex_);
  Obligations::Set set;
  for (Expr formula : formulas) set.push_back(obligations_.number(formula));
  return number(std::move(set));
}

Automaton::Id Automaton::number(Obligations::Set obligations) {
  const auto [entry, added] = ids_.try_emplace(std::move(obligations), states_.size());
  if (added) states_.push_back(&entry->first);
  return entry->second;
}

const Automaton::Test& Automaton::test_for(Expr formula) {
  if (const auto known = tests_.find(formula); known != tests_.end()) return known->second;
  Test test{predicate_of(model_, formula, oracle_), formula->has(uses::path), tests_.size()};
  return tests_[formula] = std::move(test);
}

const Automaton::Ids* Automaton::Runner::advance(Id state, View present) {
  ++visit_;
  return run(state, {present}, false);
}

bool Automaton::Runner::accepts(Id state, View last) {
  ++visit_;
  return !run(state, {last}, true)->empty();
}

const Automaton::Ids* Automaton::Runner::run(Id state, const Step& step, bool is_last) {
  if (state >= states_.size()) {
    const std::scoped_lock lock(automaton_.mutex_);
    states_.insert(states_.end(), automaton_.states_.begin() + std::ssize(states_), automaton_.states_.end());
  }
  const Obligations::Set& owed = *states_[state];
  factors_.clear();
  for (const Obligations::Id obligation : owed) {
    Decision* leaf = leaf_for(obligation, step, is_last);
    if (leaf == nullptr) return nullptr;
    const Obligations::Factors& factors = *leaf->factors;
    const bool fails = factors.size() == 1 && factors[0]->sides.empty();
    if (owed.size() == 1 || fails)
      return &(leaf->targets ? *leaf->targets : leaf->targets.emplace(states_for(factors)));
    factors_.insert(factors_.end(), factors.begin(), factors.end());
  }
  return &(targets_ = states_for(factors_));
}

Automaton::Ids Automaton::Runner::states_for(const Obligations::Factors& factors) {
  std::vector<Obligations::Set> sets = Obligations::alternatives(factors);
  Ids ids;
  const std::scoped_lock lock(automaton_.mutex_);
  for (Obligations::Set& set : sets) {
    if (const Id id = automaton_.number(std::move(set)); std::ranges::count(ids, id) == 0) ids.push_back(id);
  }
  return ids;
}

bool Automaton::Runner::passes(const Test& test, const Step& step) {
  if (test.reads_move) return test.holds(step);
  if (test.number >= answers_.size()) answers_.resize(test.number + 1);
  auto& [visit, answer] = answers_[test.number];
  if (visit != visit_) answer = test.holds(step);
  visit = visit_;
  return answer;
}

// Null if the step lacks a move that the obligation reads.
Automaton::Runner::Decision* Automaton::Runner::leaf_for(Obligations::Id obligation, const Step& step,
                                                         bool is_last) {
  const std::size_t root = 2 * std::size_t{obligation} + (is_last ? 1 : 0);
  if (root >= roots_.size()) roots_.resize(2 * root + 2);
  for (std::uint32_t at = roots_[root]; at != 0;) {
    Decision& decision = decisions_[at];
    if (decision.test == nullptr) return &decision;
    if (decision.test->reads_move && !is_last && step.is_last()) return nullptr;
    at = decision.next[passes(*decision.test, step) ? 1 : 0];
  }
  return learn(obligation, step, is_last);
}

// Progresses the obligation, and adds the tests that this took to its tree.
Automaton::Runner::Decision* Automaton::Runner::learn(Obligations::Id obligation, const Step& step,
                                                      bool is_last) {
  const std::scoped_lock lock(automaton_.mutex_);
  Progression progression(automaton_, step, is_last);
  Expr remaining = progression.of(automaton_.obligations_.formula(obligation));
  if (progression.needs_move) return nullptr;
  unremembered_ = {.factors = &automaton_.obligations_.factors_of(remaining)};
  constexpr std::size_t most_decisions = 1'000'000;
  if (progression.read_values || decisions_.size() > most_decisions) return &unremembered_;
  decisions_.reserve(std::bit_ceil(decisions_.size() + progression.tests.size() + 1));
  std::uint32_t* link = &roots_[2 * std::size_t{obligation} + (is_last ? 1 : 0)];
  const auto decision_at_link = [&]() -> Decision& {
    if (*link == 0) {
      *link = static_cast<std::uint32_t>(decisions_.size());
      decisions_.emplace_back();
    }
    return decisions_[*link];
  };
  for (const auto& [formula, answer] : progression.tests) {
    Decision& decision = decision_at_link();
    decision.test = &automaton_.test_for(formula);
    link = &decision.next[answer ? 1 : 0];
  }
  return &(decision_at_link() = unremembered_);
}

}  // namespace gdlz
