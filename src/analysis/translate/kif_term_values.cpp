#include "kif_term_values.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz {

Expr KifTermValues::lowered(Expr term) {
  if (!term->has(uses::play) && term->free.empty()) term = simplifier_.simplify(term);
  if (term->is(Kind::Fold)) return lowered(lowered_fold(term));
  if (term->is(Kind::If)) return either((*term)[0], (*term)[1], (*term)[2]);
  if (term->is(Kind::Negate)) return formulas_.make(Kind::Subtract, {formulas_.number(0), term->last()});
  if (term->is(Kind::Abs))
    return formulas_.make(Kind::Max, {term->last(), formulas_.make(Kind::Negate, {term->last()})});
  if (term->kind >= Kind::Add && term->kind <= Kind::Xor && term->operands.size() > 2)
    return formulas_.remake(
        term, {formulas_.remake(term, {term->operands.begin(), term->operands.end() - 1}), term->last()});
  if (!term->is(Kind::Element) || std::ranges::all_of(term->last()->operands, &Node::is_constant))
    return term;
  Exprs cases;
  for (Expr item : term->last()->operands)
    cases.push_back(formulas_.make(
        Kind::Case, {formulas_.make(Kind::Equal, {(*term)[0], formulas_.number(cases.size() + 1)}), item}));
  return formulas_.make(Kind::Cases, cases);
}

Expr KifTermValues::either(Expr condition, Expr term, Expr otherwise) {
  return formulas_.make(Kind::Cases,
                        {formulas_.make(Kind::Case, {condition, term}),
                         formulas_.make(Kind::Case, {formulas_.negation(condition), otherwise})});
}

// A part for each value that the domain can hold. Where it does not hold it, the part changes nothing: it is
// 0, or for `min` and `max` the term at the domain's first member.
Expr KifTermValues::lowered_fold(Expr fold) {
  const auto operation = static_cast<Kind>(fold->symbol);
  Expr index = (*fold)[0];
  // A condition is translated as it was written.
  Expr domain = (*fold)[1]->has(uses::condition) ? (*fold)[1] : simplifier_.simplify((*fold)[1]);
  const auto at = [&](Expr member) { return formulas_.replaced(fold->last(), index, member); };
  const bool repeats_freely = operation == Kind::Min || operation == Kind::Max;
  Expr neutral = repeats_freely && !domain->operands.empty() ? at((*domain)[0]) : formulas_.number(0);
  const IntegerSet members = members_of(domain);
  size_guard_.require_room(members.size());
  Exprs parts;
  for (const Integer& value : members.members()) {
    Expr member = formulas_.constant(index->sort, value);
    Exprs tests;
    for (std::size_t i = 0; i < domain->operands.size(); ++i) {
      const Kind relation =
          domain->is(Kind::Members) ? Kind::Equal : (i == 0 ? Kind::LessEqual : Kind::GreaterEqual);
      tests.push_back(simplifier_.make(relation, {(*domain)[i], member}));
    }
    Expr is_member = domain->is(Kind::Members) ? simplifier_.any_of(tests) : simplifier_.all_of(tests);
    parts.push_back(is_member->is(Kind::True) ? at(member) : either(is_member, at(member), neutral));
  }
  if (parts.size() < 2) return parts.empty() ? neutral : parts[0];
  return formulas_.make(operation, parts);
}

IntegerSet KifTermValues::members_of(Expr domain) {
  if (domain->is(Kind::Between)) {
    const Values& lows = of((*domain)[0]);
    const Values& highs = of((*domain)[1]);
    return lows.empty() || highs.empty() ? IntegerSet() : IntegerSet({*lows.begin(), *highs.rbegin()});
  }
  IntegerSet members;
  for (Expr member : domain->operands) {
    for (const Integer& value : of(member)) members = members | IntegerSet(Range::point(value));
  }
  return members;
}

void KifTermValues::set_index(Expr index, const IntegerSet& values) {
  size_guard_.require_room(values.size());
  const std::vector<Integer> members = values.members();
  known_[index] = {members.begin(), members.end()};
}

const KifTermValues::Values& KifTermValues::of(Expr term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  Values values = computed(lowered(term));
  return known_[term] = std::move(values);
}

KifTermValues::Values KifTermValues::computed(Expr term) {
  Values values;
  const auto add = [&](const Values& more) { values.insert(more.begin(), more.end()); };
  switch (term->kind) {
    case Kind::Number:
    case Kind::Name: return {term->value};
    case Kind::Index: return known_.at(term);
    case Kind::Opponent: return {0, 1};
    case Kind::Variable:
      set_index(term, IntegerSet(Range::of(extent_.variables[term->symbol])));
      return known_[term];
    case Kind::VariableAt: {
      const Family& family = formulas_.signature().vars[term->symbol];
      for (std::size_t i = 0; i < family.size(); ++i)
        add(of(formulas_.make(Kind::Variable, {}, family.first + i)));
      return values;
    }
    case Kind::Reward: std::ranges::for_each(extent_.rewards, add); return values;
    case Kind::Element:
      for (Expr item : term->last()->operands) values.insert(item->value);
      return values;
    case Kind::Cases:
      for (Expr one : term->operands) add(of(one->last()));
      return values;
    default: break;
  }
  const Values& lefts = of((*term)[0]);
  const Values& rights = of((*term)[1]);
  size_guard_.require_room(Integer(lefts.size()) * rights.size());
  for (const Integer& a : lefts) {
    for (const Integer& b : rights) {
      if (const std::optional<Integer> value = calculate(term->kind, a, b)) values.insert(*value);
    }
  }
  return values;
}

}  // namespace gdlz
