#include "gdlz/kernel/temporal/automaton.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"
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
    tests.emplace_back(formula, automaton_.predicate(formula)(step_));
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
  Expr some(Expr formula) {
    read_values = true;
    Expr result = simplifier_.satisfiable(
        {{formula->bound().begin(), formula->bound().end()}, {of(formula->last())}, {}});
    if (!result->free.empty() || result->has(uses::play)) return result;
    return formulas_.truth(Evaluator(automaton_.model_, step_).truth(result));
  }

  // An atom or term with open indices.
  Expr with_values(Expr node) {
    if (!node->has(uses::play)) return node;
    if (lacks_move_for(node))
      return node->sort == Sort::Formula ? formulas_.truth(false) : formulas_.number(0);
    if (node->is_comparison() && node->has(uses::prime) && is_last_) return formulas_.truth(true);
    if (node->free.empty() && node->sort != Sort::Domain)
      return formulas_.constant(node->sort, Evaluator(automaton_.model_, step_).value(node));
    if (node->is(Kind::Legal) && (*node)[0]->is_constant()) return among_legal(node);
    Exprs operands;
    for (Expr operand : node->operands)
      operands.push_back(node->is(Kind::CanForce) ? operand : with_values(operand));
    Expr result = simplifier_.make(node->kind, operands, node->symbol, node->origin);
    if (!result->has(uses::play)) return result;
    throw LimitReached(fmt::format("no automaton is known for '{}' under a quantifier with so many values",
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
    : model_(model), oracle_(std::move(oracle)), simplifier_(model.formulas()) {
  number(model.formulas().truth(true));
}

Automaton::Id Automaton::state_for(Expr formula) { return number(simplifier_.simplify(formula)); }

Automaton::Id Automaton::number(Expr obligation) {
  if (obligation->depth > limits::formula_depth)
    throw LimitReached("the formula's automaton grows without end");
  const auto [entry, added] = ids_.try_emplace(obligation, obligations_.size());
  if (added) obligations_.push_back(obligation);
  return entry->second;
}

const Predicate& Automaton::predicate(Expr formula) {
  Predicate& known = predicates_[formula];
  if (!known) known = predicate_of(model_, formula, oracle_);
  return known;
}

// Disjunctive normal form over the temporal parts, which keeps the states finitely many.
std::vector<Exprs> Automaton::alternatives(Expr formula) {
  if (formula->is(Kind::True)) return {{}};
  if (formula->is(Kind::False)) return {};
  if (!formula->has(uses::temporal) ||
      (!formula->is(Kind::And) && !formula->is(Kind::Or) && !formula->is(Kind::Iff)))
    return {{formula}};
  if (formula->is(Kind::Iff)) {
    const Exprs negated{simplifier_.negate((*formula)[0]), simplifier_.negate((*formula)[1])};
    return alternatives(simplifier_.any_of(
        {simplifier_.all_of({(*formula)[0], (*formula)[1]}), simplifier_.all_of(negated)}));
  }
  std::vector<Exprs> result(formula->is(Kind::And) ? 1 : 0);
  Exprs passed;
  for (Expr part : formula->operands) {
    if (formula->is(Kind::Or)) {
      // A part that can fail stays guarded by the state formulas before it.
      Exprs guarded = part->has(uses::fault) ? passed : Exprs();
      guarded.push_back(part);
      std::ranges::move(alternatives(simplifier_.all_of(guarded)), std::back_inserter(result));
      if (!part->has(uses::temporal)) passed.push_back(simplifier_.negate(part));
      continue;
    }
    std::vector<Exprs> product;
    for (const Exprs& added : alternatives(part)) {
      for (const Exprs& before : result)
        std::ranges::copy(added, std::back_inserter(product.emplace_back(before)));
      if (product.size() > limits::tried_values / 100)
        throw LimitReached("the formula's automaton has too many states");
    }
    result = std::move(product);
  }
  return result;
}

Automaton::Ids Automaton::states_for(Expr formula) {
  Ids ids;
  for (Exprs& parts : alternatives(formula)) {
    for (Expr part : parts) ranks_.try_emplace(part, ranks_.size());
    if (std::ranges::none_of(parts, [](Expr part) { return part->has(uses::fault); })) {
      std::ranges::sort(parts, {}, [this](Expr part) { return ranks_[part]; });
    }
    if (const Id id = number(simplifier_.all_of(parts)); std::ranges::count(ids, id) == 0) ids.push_back(id);
  }
  return ids;
}

const Automaton::Ids* Automaton::Runner::run(Id state, const Step& step, bool is_last) {
  const std::size_t root = 2 * std::size_t{state} + (is_last ? 1 : 0);
  if (root >= roots_.size()) roots_.resize(2 * root + 2);
  for (std::uint32_t at = roots_[root]; at != 0;) {
    const Decision& decision = decisions_[at];
    if (decision.test == nullptr) return &decision.targets;
    if (decision.reads_move && !is_last && step.is_last()) return nullptr;
    at = decision.next[(*decision.test)(step) ? 1 : 0];
  }

  const std::scoped_lock lock(automaton_.mutex_);
  Progression progression(automaton_, step, is_last);
  Expr remaining = progression.of(automaton_.obligations_[state]);
  if (progression.needs_move) return nullptr;
  unremembered_ = automaton_.states_for(remaining);
  constexpr std::size_t most_decisions = 1'000'000;
  if (progression.read_values || decisions_.size() > most_decisions) return &unremembered_;
  decisions_.reserve(std::bit_ceil(decisions_.size() + progression.tests.size() + 1));
  std::uint32_t* link = &roots_[root];
  const auto decision_at_link = [&]() -> Decision& {
    if (*link == 0) {
      *link = static_cast<std::uint32_t>(decisions_.size());
      decisions_.emplace_back();
    }
    return decisions_[*link];
  };
  for (const auto& [formula, answer] : progression.tests) {
    Decision& decision = decision_at_link();
    decision.test = &automaton_.predicate(formula);
    decision.reads_move = formula->has(uses::path);
    link = &decision.next[answer ? 1 : 0];
  }
  return &(decision_at_link().targets = unremembered_);
}

}  // namespace gdlz
