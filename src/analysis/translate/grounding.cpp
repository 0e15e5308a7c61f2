#include "grounding.hpp"

#include <fmt/format.h>

#include "index_values.hpp"

namespace gdlz {
namespace {

void add_conjuncts(Formulas& formulas, Expr formula, Exprs& all) {
  if (!formula->is(Kind::And) && !formula->is(Kind::Vector)) return all.push_back(formula);
  for (std::size_t i = 0; i < formula->operands.size(); ++i) {
    add_conjuncts(formulas,
                  formula->is(Kind::And)
                      ? (*formula)[i]
                      : formulas.make(Kind::Equal, {formulas.make(Kind::Variable, {}, i), (*formula)[i]}),
                  all);
  }
}

// In `forall a, b in int: <<a, b>> -> next <<a - 1, b>>` the indices only name the variables. Without them,
// each part of the rule is written out over the variables that it reads, and not over all.
Clause without_aliases(Formulas& formulas, Clause clause) {
  Exprs guards;
  for (Expr guard : clause.guards) add_conjuncts(formulas, guard, guards);
  for (std::size_t at = clause.binders.size(); at-- > 0;) {
    const Binder binder = clause.binders[at];
    const auto named_by = [&](Expr guard) -> Expr {
      if (!guard->is(Kind::Equal)) return nullptr;
      Expr other = (*guard)[(*guard)[0] == binder.index ? 1 : 0];
      const bool is_variable = other->is(Kind::Variable) || other->is(Kind::VariableAt);
      return is_variable && std::ranges::count(guard->operands, binder.index) == 1 &&
                     !other->mentions(binder.index)
                 ? other
                 : nullptr;
    };
    const auto equation = std::ranges::find_if(guards, named_by);
    if (equation == guards.end() || binder.domain->is(Kind::Members) ||
        std::ranges::any_of(clause.binders,
                            [&](const Binder& other) { return other.domain->mentions(binder.index); }))
      continue;
    Expr variable = named_by(*equation);
    *equation =
        binder.domain->is(Kind::AllIntegers)
            ? formulas.truth(true)
            : formulas.make(Kind::And, {formulas.make(Kind::LessEqual, {(*binder.domain)[0], variable}),
                                        formulas.make(Kind::LessEqual, {variable, (*binder.domain)[1]})});
    for (Expr& guard : guards) guard = formulas.replaced(guard, binder.index, variable);
    clause.target = formulas.replaced(clause.target, binder.index, variable);
    clause.value = formulas.replaced(clause.value, binder.index, variable);
    clause.binders.erase(clause.binders.begin() + static_cast<std::ptrdiff_t>(at));
  }
  clause.guards = guards;
  return clause;
}

}  // namespace

Grounding::Grounding(Formulas& formulas, const Extent& extent, Mode mode, SizeGuard& size_guard)
    : formulas_(formulas),
      extent_(extent),
      mode_(mode),
      size_guard_(size_guard),
      simplifier_(formulas),
      solver_(formulas, {.unrolled_nodes = 0}),
      assumed_(assumptions_within(formulas, extent)) {
  // The paper's counts let every variable range over the whole bounds.
  if (mode == Mode::Literal)
    std::erase_if(assumed_.particular, [](const auto& entry) { return entry.first->is(Kind::Variable); });
}

Expr Grounding::formula(Expr node) {
  size_guard_.spend();
  if (node->is(Kind::Forall) || node->is(Kind::Exists)) return quantifier(node);
  if (node->is_atom()) return atom(node);
  Exprs operands;
  for (Expr operand : node->is(Kind::Fixpoint) ? node->operands.first(2) : node->operands)
    operands.push_back(term(operand));
  return formulas_.make(node->kind, operands);
}

Exprs Grounding::rule(Expr node) {
  std::vector<Binder> binders;
  for (; node->is(Kind::Forall); node = node->last()) binders.push_back({(*node)[0], (*node)[1]});
  Exprs all;
  for_each_value(binders, formulas_.negation(node), [&](const Exprs& guards) {
    all.push_back(guards.empty()
                      ? formula(node)
                      : formulas_.make(Kind::Implies, {formulas_.chain(Kind::And, guards), formula(node)}));
  });
  return all;
}

void Grounding::for_each_instance(const Clause& written, const std::function<void(const Clause&)>& visit) {
  const Clause clause = without_aliases(formulas_, written);
  for_each_value(clause.binders, formulas_.chain(Kind::And, clause.guards), [&](const Exprs& guards) {
    Clause instance{{},
                    guards,
                    clause.target->sort == Sort::Formula ? atom(clause.target) : term(clause.target),
                    term(clause.value),
                    clause.place};
    for (Expr guard : clause.guards) instance.guards.push_back(formula(guard));
    visit(instance);
  });
}

Expr Grounding::quantifier(Expr node) {
  const bool all = node->is(Kind::Forall);
  const Binder binder{(*node)[0], (*node)[1]};
  Exprs parts;
  for_each_value(
      {&binder, 1}, all ? formulas_.negation(node->last()) : node->last(), [&](const Exprs& guards) {
        Expr body = formula(node->last());
        parts.push_back(guards.empty() ? body
                                       : formulas_.make(all ? Kind::Implies : Kind::And,
                                                        {formulas_.chain(Kind::And, guards), body}));
      });
  return formulas_.chain(all ? Kind::And : Kind::Or, parts);
}

IntegerSet Grounding::solutions(std::span<const Binder> binders, Expr matters_if) {
  std::vector<Binder> inner;
  for (const Binder& binder : binders)
    inner.push_back({binder.index, solver_.substitute(binder.domain, values_)});
  return index_values(solver_, assumed_, inner, solver_.substitute(matters_if, values_), size_guard_);
}

void Grounding::for_each_value(std::span<const Binder> binders, Expr matters_if,
                               const std::function<void(const Exprs&)>& visit) {
  if (binders.empty()) return visit({});
  Expr index = binders[0].index;
  Expr domain = simplifier_.substitute(binders[0].domain, values_);
  const bool is_constant = std::ranges::all_of(domain->operands, &Node::is_constant);
  IntegerSet values(domain->is(Kind::AllIntegers) ? Range::of(extent_.bounds) : Range{1, 0});
  if (domain->is(Kind::Between))
    values = IntegerSet({range_of(assumed_, (*domain)[0]).low, range_of(assumed_, (*domain)[1]).high});
  for (std::size_t i = 0; domain->is(Kind::Members) && i < domain->operands.size(); ++i)
    values = values | IntegerSet(range_of(assumed_, (*domain)[i]));
  if (index->sort == Sort::Number &&
      (mode_ == Mode::Sparse || (mode_ == Mode::Exact && (domain->is(Kind::AllIntegers) || !is_constant)))) {
    values = solutions(binders, matters_if);
  }
  if (!values.finite())
    throw Error(index->place(), fmt::format("the bounds do not limit '{}', so it cannot be written out",
                                            index->origin->name));
  size_guard_.require_room(values.size());
  for (const Integer& value : values.members()) {
    size_guard_.spend();
    Expr constant = values_[index] = formulas_.constant(index->sort, value);
    Exprs guards;
    // A condition is translated as it was written.
    if (binders[0].domain->has(uses::condition)) domain = binders[0].domain;
    if (!is_constant && domain->is(Kind::Between)) {
      guards = {atom(formulas_.make(Kind::LessEqual, {(*domain)[0], constant})),
                atom(formulas_.make(Kind::LessEqual, {constant, (*domain)[1]}))};
    } else if (!is_constant) {
      for (Expr member : domain->operands)
        guards.push_back(atom(formulas_.make(Kind::Equal, {constant, member})));
      guards = {formulas_.chain(Kind::Or, guards)};
    }
    for_each_value(binders.subspan(1), matters_if, [&](const Exprs& inner) {
      Exprs all = guards;
      all.insert(all.end(), inner.begin(), inner.end());
      visit(all);
    });
  }
  values_.erase(index);
}

Expr Grounding::atom(Expr node) {
  Expr ground = with_ground_operands(node);
  if (ground->is_comparison() && !ground->has(uses::condition) && (*ground)[0]->sort != Sort::Number)
    return simplifier_.simplify(ground);
  return ground->has(uses::prime) && !keeps_primes_ ? without_primes(ground) : ground;
}

Expr Grounding::evaluated(Expr node) {
  return node->has(uses::play) || node->is_constant() ? node : simplifier_.simplify(node);
}

Expr Grounding::term(Expr node) {
  if (node->is(Kind::Index)) return values_.contains(node) ? values_[node] : node;
  if (node->sort == Sort::Formula) return formula(node);
  return node->is(Kind::Fold) ? fold(node) : with_ground_operands(node);
}

Expr Grounding::with_ground_operands(Expr node) {
  if (node->operands.empty()) return node;
  const bool has_subscripts = node->is(Kind::VariableAt) || node->is(Kind::PropAt) || node->is(Kind::Element);
  Exprs operands;
  for (Expr operand : node->operands) {
    operands.push_back(node->is(Kind::Element) && operand->sort == Sort::Domain && operand->free.empty()
                           ? operand
                           : term(operand));
    if (has_subscripts && operand->sort != Sort::Domain) operands.back() = evaluated(operands.back());
  }
  // Equal text must be one node, wherever it was written.
  const Origin* origin = nullptr;
  if (node->is(Kind::Element)) origin = origins_.try_emplace(node->origin->name, node->origin).first->second;
  if (node->is(Kind::Element) || node->is(Kind::Opponent))
    return simplifier_.make(node->kind, operands, 0, origin);
  return formulas_.make(node->kind, operands, node->symbol);
}

Expr Grounding::fold(Expr node) {
  Expr domain = simplifier_.substitute((*node)[1], values_);
  const auto operation = static_cast<Kind>(node->symbol);
  // A fold over a range that the state gives may wait for the state's values, unless it holds a formula.
  if (!std::ranges::all_of(domain->operands, &Node::is_constant) && !node->has(uses::condition))
    return formulas_.remake(node, {(*node)[0], domain, term(node->last())});
  // What a value outside the domain adds: 0, or for `min` and `max` the term at the domain's first member.
  const auto neutral = [&] {
    if (operation == Kind::Add || operation == Kind::Xor) return formulas_.number(0);
    return term(formulas_.replaced(node->last(), (*node)[0], (*(*node)[1])[0]));
  };
  const Mode mode = std::exchange(mode_, Mode::Literal);
  const Binder binder{(*node)[0], (*node)[1]};
  Exprs terms;
  for_each_value({&binder, 1}, nullptr, [&](const Exprs& guards) {
    mode_ = mode;
    Expr each = term(node->last());
    terms.push_back(guards.empty()
                        ? each
                        : formulas_.make(Kind::If, {formulas_.chain(Kind::And, guards), each, neutral()}));
  });
  mode_ = mode;
  if (terms.empty())
    return node->has(uses::condition) && !domain->operands.empty() ? neutral()
                                                                   : simplifier_.substitute(node, values_);
  return terms.size() == 1 ? terms[0] : formulas_.make(operation, terms);
}

Expr Grounding::over_bounds(const std::function<Expr(Expr)>& part) {
  size_guard_.require_room(extent_.bounds.size());
  Exprs parts;
  for (Integer value = extent_.bounds.low; value <= extent_.bounds.high; ++value) {
    size_guard_.spend();
    parts.push_back(part(formulas_.number(value)));
  }
  return formulas_.chain(Kind::And, parts);
}

Expr Grounding::without_primes(Expr comparison) {
  const Exprs primes = collect(comparison, [](Expr node) { return node->is(Kind::Primed); });
  if (primes.empty()) return comparison;
  if (!primes[0]->free.empty())
    throw Error("a prime cannot be translated inside a sum whose range depends on the state");
  Expr variable = primes[0]->last();
  const auto implies = [&](Expr a, Expr b) { return formulas_.make(Kind::Implies, {a, b}); };
  const auto equal = [&](Expr a, Expr b) { return formulas_.make(Kind::Equal, {a, b}); };
  if (variable->is(Kind::VariableAt)) {
    // The subscripts are read at this stage, and the variable that they name at the next.
    const Family& family = formulas_.signature().vars[variable->symbol];
    Exprs cases;
    for (std::size_t slot = family.first; slot < family.first + family.size(); ++slot) {
      Exprs named;
      for (const Integer& subscript : family.subscripts_of(slot)) {
        named.push_back(atom(equal((*variable)[named.size()],
                                   formulas_.constant((*variable)[named.size()]->sort, subscript))));
      }
      Expr fixed = formulas_.make(Kind::Primed, {formulas_.make(Kind::Variable, {}, slot)});
      cases.push_back(implies(formulas_.chain(Kind::And, named),
                              without_primes(formulas_.replaced(comparison, primes[0], fixed))));
    }
    return formulas_.chain(Kind::And, cases);
  }
  Expr other = (*comparison)[(*comparison)[0] == primes[0] ? 1 : 0];
  if (!comparison->is(Kind::Equal) || std::ranges::count(comparison->operands, primes[0]) == 0 ||
      other->has(uses::prime)) {
    return over_bounds([&](Expr h) {
      return implies(formulas_.make(Kind::StrongNext, {equal(variable, h)}),
                     without_primes(formulas_.replaced(comparison, primes[0], h)));
    });
  }
  // x' = z stands for ⋀h (z = h → ○ x = h), which says nothing of a z outside the bounds.
  Expr expanded = over_bounds(
      [&](Expr h) { return implies(equal(other, h), formulas_.make(Kind::Next, {equal(variable, h)})); });
  const IntegerSet beyond =
      IntegerSet(range_of(assumed_, solver_.simplify(other))) - IntegerSet(Range::of(extent_.bounds));
  if (mode_ == Mode::Literal || beyond.empty()) return expanded;
  Expr outside = formulas_.make(
      Kind::Or, {formulas_.make(Kind::Less, {other, formulas_.number(extent_.bounds.low)}),
                 formulas_.make(Kind::Greater, {other, formulas_.number(extent_.bounds.high)})});
  return formulas_.make(Kind::And,
                        {expanded, implies(outside, formulas_.make(Kind::Next, {formulas_.truth(false)}))});
}

}  // namespace gdlz
