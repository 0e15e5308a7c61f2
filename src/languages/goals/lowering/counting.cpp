#include "counting.hpp"

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {

Fraction fraction_of(Terms& terms, const Rational& number) {
  return {terms.number(number.numerator()), terms.number(number.denominator())};
}

Fraction Counting::reduced(Expr numerator, Expr denominator) {
  if (!numerator->is_constant() || !denominator->is_constant() || denominator->value == 1)
    return {numerator, denominator};
  return fraction_of(terms_, Rational(numerator->value, denominator->value));
}

Fraction Counting::sum(const std::vector<Fraction>& parts) {
  Expr denominator = terms_.number(1);
  Exprs numerators;
  for (const Fraction& part : parts) {
    if (part.denominator == denominator) {
      numerators.push_back(part.numerator);
      continue;
    }
    const Fraction so_far = reduced(terms_.sum({terms_.product(terms_.sum(numerators), part.denominator),
                                                terms_.product(part.numerator, denominator)}),
                                    terms_.product(denominator, part.denominator));
    numerators = {so_far.numerator};
    denominator = so_far.denominator;
  }
  return reduced(terms_.sum(numerators), denominator);
}

Expr Counting::compared(Kind sign, const Fraction& a, const Fraction& b) {
  if (a.denominator == b.denominator) return terms_.compared(sign, a.numerator, b.numerator);
  return terms_.compared(sign, terms_.product(b.denominator, a.numerator),
                         terms_.product(a.denominator, b.numerator));
}

Expr Counting::any_positive(const Exprs& counts) {
  Exprs tests;
  for (Expr count : counts) tests.push_back(terms_.is_positive(count));
  return terms_.any(tests);
}

Fraction Counting::best_of(const std::vector<Terms::Candidate>& candidates,
                           const Terms::Preference& is_beaten) {
  if (candidates.empty()) return whole(terms_.number(0));
  const Terms::Candidate best = terms_.best_of(candidates, is_beaten);
  return reduced(terms_.only_if(best.stands, best.values[0]), best.values[1]);
}

Expr Counting::holds(const Form& form, const Objects* only) {
  if (form.is == Form::Is::Comparison)
    return compared(form.operation, value(form[0], only), value(form[1], only));
  Exprs parts;
  for (const Form& part : form.parts) parts.push_back(holds(part, only));
  if (form.is == Form::Is::Not) return terms_.negation(parts[0]);
  return form.is == Form::Is::And ? terms_.all(parts) : terms_.any(parts);
}

Fraction Counting::value(const Form& form, const Objects* only) {
  switch (form.is) {
    case Form::Is::Number: return fraction_of(terms_, form.number);
    case Form::Is::TotalTime: return ledger_.seconds();
    case Form::Is::TotalScore: return value(goal_.score, only);
    case Form::Is::Count: return count(form, only);
    case Form::Is::CountMaximal: return maximal(form);
    case Form::Is::Extreme: return extreme(form);
    case Form::Is::Arithmetic: return arithmetic(form, only);
    default: return whole(terms_.indicator(holds(form, only)));
  }
}

Fraction Counting::arithmetic(const Form& form, const Objects* only) {
  std::vector<Fraction> parts;
  for (const Form& part : form.parts) parts.push_back(value(part, only));
  const auto negated = [&](Expr term) { return terms_.operation(Kind::Negate, {term}); };
  Fraction result = parts[0];
  if (form.operation == Kind::Negate || form.operation == Kind::Subtract)
    parts.back().numerator = negated(parts.back().numerator);
  if (form.operation == Kind::Divide) {
    // A division by zero gives 0.
    const auto [top, bottom] = parts[1];
    Expr is_zero = terms_.compared(Kind::Equal, top, terms_.number(0));
    parts[1] = {
        terms_.when(is_zero, terms_.number(0), terms_.when(terms_.is_positive(top), bottom, negated(bottom))),
        terms_.when(is_zero, terms_.number(1), terms_.operation(Kind::Abs, {top}))};
  }
  const bool multiplies = form.operation == Kind::Multiply || form.operation == Kind::Divide;
  for (std::size_t i = 1; multiplies && i < parts.size(); ++i)
    result = reduced(terms_.product(result.numerator, parts[i].numerator),
                     terms_.product(result.denominator, parts[i].denominator));
  if (!multiplies) result = sum(parts);
  for (Expr term : {result.numerator, result.denominator}) {
    if (!term->is_constant() && !term->has(uses::play))
      throw Error(goal_.place_of(form), "this score is past the limit of an integer's size");
  }
  return result;
}

void Counting::add_outer(std::size_t preference, const Ledger::Tally& tally, Outer& outer) const {
  const auto end = tally.objects.begin() + std::ssize(goal_.preferences[preference].external);
  outer[{tally.objects.begin(), end}].push_back(tally.matches);
}

Ledger::Selection Counting::select(const Form& form, const Objects* only) {
  const std::vector<Ledger::Tally>& tallies = ledger_.tallies(form.reference);
  Ledger::Selection selection;
  for (std::size_t number = 0; number < tallies.size(); ++number) {
    bool fits = true;
    for (std::size_t i = 0; i < goal_.preferences[form.reference].external.size() && fits; ++i) {
      const Object object = tallies[number].objects[i];
      if (object == nothing) continue;
      fits = (only == nullptr || i >= only->size() || (*only)[i] == object) &&
             (i >= form.parts.size() || std::ranges::count(lowered_.types.at(&form[i]), object) > 0);
    }
    if (fits) selection.push_back(number);
  }
  return selection;
}

// The best value over the outer bindings that have a match.
Fraction Counting::extreme(const Form& form) {
  Outer outer;
  std::set<std::size_t> counted;
  form.has([&](const Form& part) {
    if (!part.counts() || goal_.preferences[part.reference].external.empty() ||
        !counted.insert(part.reference).second)
      return false;
    for (const Ledger::Tally& tally : ledger_.tallies(part.reference))
      add_outer(part.reference, tally, outer);
    return false;
  });
  std::vector<Terms::Candidate> candidates;
  for (const auto& [objects, matches] : outer) {
    const Fraction own = value(form[0], &objects);
    candidates.push_back({any_positive(matches), {own.numerator, own.denominator}});
  }
  return best_of(candidates, [&](const Exprs& a, const Exprs& b) {
    return compared(form.operation == Kind::Max ? Kind::Less : Kind::Greater, {a[0], a[1]}, {b[0], b[1]});
  });
}

// The count for the outer binding with the most matches over all preferences of its `forall`. A tie goes to
// the highest count.
Fraction Counting::maximal(const Form& form) {
  Outer outer;
  for (std::size_t other = 0; other < goal_.preferences.size(); ++other) {
    if (goal_.preferences[other].block != goal_.preferences[form.reference].block) continue;
    for (const Ledger::Tally& tally : ledger_.tallies(other)) add_outer(other, tally, outer);
  }
  std::vector<Terms::Candidate> candidates;
  for (const auto& [objects, matches] : outer)
    candidates.push_back(
        {any_positive(matches), {count(form, &objects).numerator, terms_.number(1), terms_.sum(matches)}});
  return best_of(candidates, [&](const Exprs& a, const Exprs& b) {
    return terms_.any(
        {terms_.compared(Kind::Less, a[2], b[2]),
         terms_.all({terms_.compared(Kind::Equal, a[2], b[2]), terms_.compared(Kind::Less, a[0], b[0])})});
  });
}

Fraction Counting::count(const Form& form, const Objects* only) {
  const Ledger::Selection selection = select(form, only);
  const std::vector<Ledger::Tally>& tallies = ledger_.tallies(form.reference);
  const auto each = [&](const auto& of) {
    std::vector<decltype(of(0))> all;
    std::ranges::transform(selection, std::back_inserter(all), of);
    return all;
  };
  const auto matches = [&](std::size_t tally) { return tallies[tally].matches; };
  const auto own = [&](std::size_t tally) { return ledger_.own(form, tally); };
  switch (form.way) {
    case Way::Matches: return whole(terms_.sum(each(matches)));
    case Way::Once: return whole(terms_.indicator(any_positive(each(matches))));
    case Way::OncePerObjects:
      return whole(terms_.sum(
          each([&](std::size_t tally) { return terms_.indicator(terms_.is_positive(matches(tally))); })));
    case Way::OncePerOuterObjects: {
      Outer outer;
      for (const std::size_t tally : selection) add_outer(form.reference, tallies[tally], outer);
      Exprs indicators;
      for (const auto& entry : outer) indicators.push_back(terms_.indicator(any_positive(entry.second)));
      return whole(terms_.sum(indicators));
    }
    case Way::Measure: return sum(each(own));
    case Way::Longest:
      return whole(terms_.greatest(each([&](std::size_t tally) { return own(tally).numerator; })));
    case Way::Shortest:
      return best_of(
          each([&](std::size_t tally) {
            Expr length = own(tally).numerator;
            return Terms::Candidate{terms_.is_positive(length), {length, terms_.number(1)}};
          }),
          [&](const Exprs& a, const Exprs& b) { return terms_.compared(Kind::Greater, a[0], b[0]); });
    default: return ledger_.joint(form, selection);
  }
}

}  // namespace gdlz::goals
