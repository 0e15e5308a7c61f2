#include "gdlz/kernel/temporal/obligations.hpp"

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/random.hpp"

namespace gdlz {

namespace {

constexpr std::size_t narrow_sides = 4;
constexpr std::size_t most_sides_kept_whole = 64;
constexpr double most_guesses = 4096;

bool is_choice(Expr formula) {
  return formula->has(uses::temporal) && (formula->is(Kind::Or) || formula->is(Kind::Iff));
}

}  // namespace

std::size_t Obligations::Hash::operator()(const Set& set) const {
  std::size_t hash = 0;
  for (const Id id : set) hash = Random::mix(hash + id + 1);
  return hash;
}

Obligations::Id Obligations::number(Expr formula) {
  if (formula->depth > limits::formula_depth) throw LimitReached("the formula's automaton grows without end");
  const auto [entry, added] = ids_.try_emplace(formula, formulas_.size());
  if (added) formulas_.push_back(formula);
  return entry->second;
}

std::uint64_t Obligations::digest_of(Expr formula) {
  if (const auto known = digests_.find(formula); known != digests_.end()) return known->second;
  std::uint64_t digest = Random::mix(static_cast<std::uint64_t>(formula->kind) + 1);
  // An index's number depends on how many the process has made, and its place does not.
  const std::uint64_t symbol = formula->is(Kind::Index) ? 0 : formula->symbol;
  for (const std::uint64_t part : {symbol, formula->value.hash(), formula->place().offset})
    digest = Random::mix(digest + part);
  for (Expr operand : formula->operands) digest = Random::mix(digest + digest_of(operand));
  return digests_[formula] = digest;
}

void Obligations::put_in_order(Set& set) {
  if (std::ranges::none_of(set, [this](Id id) { return formulas_[id]->has(uses::fault); }))
    std::ranges::sort(set, {}, [this](Id id) { return std::pair(digest_of(formulas_[id]), id); });
}

const Obligations::Factors& Obligations::factors_of(Expr formula) {
  if (const auto known = conjunctions_.find(formula); known != conjunctions_.end()) return known->second;
  Factors factors;
  for (Expr conjunct : conjuncts_of(formula)) factors.push_back(&factor_for(conjunct));
  return conjunctions_[formula] = std::move(factors);
}

const Obligations::Factor& Obligations::factor_for(Expr conjunct) {
  if (const auto known = factors_.find(conjunct); known != factors_.end()) return known->second;
  Factor factor{.may_fail = conjunct->has(uses::fault)};
  if (is_choice(conjunct)) {
    for (Expr side : sides_of(conjunct))
      std::ranges::move(alternatives(factors_of(side)), std::back_inserter(factor.sides));
    for (Set& side : factor.sides) put_in_order(side);
    if (const auto form = small_normal_form(conjunct)) {
      Exprs sides;
      for (const Exprs& parts : *form) sides.push_back(in_order(Kind::And, parts));
      factor.whole = number(in_order(Kind::Or, sides));
    }
  } else if (!conjunct->is(Kind::False)) {
    factor.sides = {{number(conjunct)}};
  }
  return factors_[conjunct] = std::move(factor);
}

Exprs Obligations::sides_of(Expr disjunction) {
  if (disjunction->is(Kind::Iff)) {
    return {
        simplifier_.all_of({(*disjunction)[0], (*disjunction)[1]}),
        simplifier_.all_of({simplifier_.negate((*disjunction)[0]), simplifier_.negate((*disjunction)[1])})};
  }
  Exprs sides;
  Exprs passed;
  for (Expr part : disjunction->operands) {
    // A side that can fail stays guarded by the state formulas before it.
    Exprs guarded = part->has(uses::fault) ? passed : Exprs();
    guarded.push_back(part);
    sides.push_back(simplifier_.all_of(guarded));
    if (!part->has(uses::temporal)) passed.push_back(simplifier_.negate(part));
  }
  return sides;
}

// Disjunctive normal form over the temporal parts.
std::optional<std::vector<Exprs>> Obligations::small_normal_form(Expr formula) {
  using Form = std::vector<Exprs>;
  if (formula->is(Kind::False)) return Form();
  const bool chooses = is_choice(formula);
  if (!chooses && !formula->is(Kind::And)) return Form{{formula}};
  Form result(chooses ? 0 : 1);
  for (Expr part : chooses ? sides_of(formula) : conjuncts_of(formula)) {
    const std::optional<Form> form = small_normal_form(part);
    if (!form ||
        (chooses ? result.size() + form->size() : result.size() * form->size()) > most_sides_kept_whole)
      return {};
    const Form before = chooses ? Form(1) : std::exchange(result, {});
    for (const Exprs& added : *form) {
      for (const Exprs& parts : before)
        std::ranges::copy(added, std::back_inserter(result.emplace_back(parts)));
    }
  }
  return result;
}

Expr Obligations::in_order(Kind kind, const Exprs& parts) {
  Set set;
  for (Expr part : parts) set.push_back(number(part));
  put_in_order(set);
  Exprs ordered;
  for (const Id id : set) ordered.push_back(formulas_[id]);
  return simplifier_.make(kind, ordered);
}

std::vector<Obligations::Set> Obligations::alternatives(const Factors& factors) {
  const auto is_kept = [&](const Factor& factor, std::size_t widest) {
    return factor.whole && factors.size() > 1 && factor.sides.size() > 1 && factor.sides.size() <= widest;
  };
  double guesses = 1;
  for (const Factor* factor : factors)
    guesses *= is_kept(*factor, narrow_sides) ? 1 : static_cast<double>(factor->sides.size());
  if (guesses == 0) return {};
  const std::size_t widest = guesses > most_guesses ? most_sides_kept_whole : narrow_sides;
  std::vector<Set> sets(1);
  sets[0].reserve(factors.size());
  for (const Factor* factor : factors) {
    if (is_kept(*factor, widest)) {
      for (Set& set : sets) set.push_back(factor->whole.value_or(0));
      continue;
    }
    const std::size_t before = sets.size();
    if (before * factor->sides.size() > limits::tried_values / 100)
      throw LimitReached("the formula's automaton has too many states");
    sets.resize(before * factor->sides.size());
    for (std::size_t i = sets.size(); i-- > 0;) {
      if (i >= before) sets[i] = sets[i % before];
      std::ranges::copy(factor->sides[i / before], std::back_inserter(sets[i]));
    }
  }
  const bool keeps_order = std::ranges::any_of(factors, &Factor::may_fail);
  for (Set& set : sets) {
    if (!keeps_order) std::ranges::sort(set);
    auto end = set.begin();
    for (const Id id : set) {
      if (keeps_order ? std::find(set.begin(), end, id) == end : end == set.begin() || end[-1] != id)
        *end++ = id;
    }
    set.erase(end, set.end());
  }
  return sets;
}

}  // namespace gdlz
