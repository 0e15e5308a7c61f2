#include "terms.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz::goals {
namespace {

bool is_number(Expr term, int value) { return term->is(Kind::Number) && term->value == value; }

}  // namespace

std::string unused_name(const Signature& signature, std::string text) {
  for (std::size_t at = 0; (at = name_length("_" + text) - 1) < text.size();) text[at] = '_';
  if (name_length(text) == 0) text.insert(0, "_");
  const auto is_in = [&](const Families& families) {
    return std::ranges::count(families.all(), text, &Family::name) > 0;
  };
  while (is_reserved_word(text) || is_in(signature.props) || is_in(signature.vars) ||
         signature.sets.contains(text) || std::ranges::count(signature.names, text) > 0)
    text += '_';
  return text;
}

Expr Terms::junction(Kind kind, const Exprs& parts) {
  const Kind neutral = kind == Kind::And ? Kind::True : Kind::False;
  Exprs kept;
  for (Expr part : parts) {
    if (part->is(neutral) || (!kept.empty() && kept.back() == part)) continue;
    if (part->is(Kind::True) || part->is(Kind::False)) return part;
    kept.push_back(part);
  }
  return formulas.chain(kind, kept);
}

Expr Terms::negation(Expr formula) {
  if (formula->is(Kind::True) || formula->is(Kind::False)) return truth(formula->is(Kind::False));
  return formula->is(Kind::Not) ? formula->last() : formulas.negation(formula);
}

Expr Terms::compared(Kind sign, Expr left, Expr right) {
  if (left->is_constant() && right->is_constant()) return truth(compare(sign, left->value, right->value));
  const bool tests_an_indicator = sign == Kind::Greater && is_number(right, 0) && left->is(Kind::If) &&
                                  is_number((*left)[1], 1) && is_number((*left)[2], 0);
  return tests_an_indicator ? (*left)[0] : formulas.make(sign, {left, right});
}

Expr Terms::quantified(Kind kind, std::span<const Binder> binders, Expr allowed, Expr body) {
  const bool is_universal = kind == Kind::Forall;
  if (allowed->is(Kind::False)) return truth(is_universal);
  if (!allowed->is(Kind::True))
    body = formulas.make(is_universal ? Kind::Implies : Kind::And, {allowed, body});
  for (auto binder = binders.rbegin(); binder != binders.rend(); ++binder)
    body = formulas.make(kind, {binder->index, binder->domain, body});
  return body;
}

Expr Terms::sum(Exprs terms) {
  std::erase_if(terms, [](Expr term) { return is_number(term, 0); });
  if (terms.empty()) return number(0);
  return terms.size() == 1 ? terms[0] : operation(Kind::Add, terms);
}

Expr Terms::product(Expr a, Expr b) { return is_number(a, 1) ? b : operation(Kind::Multiply, {a, b}); }

Expr Terms::greatest(Exprs terms) {
  std::erase_if(terms, [](Expr term) { return is_number(term, 0); });
  return in_pairs(Kind::Max, terms);
}

Expr Terms::in_pairs(Kind kind, std::span<const Expr> terms) {
  if (terms.size() < 2) return terms.empty() ? number(0) : terms[0];
  const std::size_t half = terms.size() / 2;
  return operation(kind, {in_pairs(kind, terms.first(half)), in_pairs(kind, terms.subspan(half))});
}

Terms::Candidate Terms::best_of(std::span<const Candidate> candidates, const Preference& is_beaten) {
  if (candidates.size() == 1) return candidates[0];
  Candidate first = best_of(candidates.first(candidates.size() / 2), is_beaten);
  const Candidate second = best_of(candidates.subspan(candidates.size() / 2), is_beaten);
  Expr keeps_first =
      all({first.stands, negation(all({second.stands, is_beaten(first.values, second.values)}))});
  for (std::size_t i = 0; i < first.values.size(); ++i)
    first.values[i] = when(keeps_first, first.values[i], second.values[i]);
  first.stands = any({first.stands, second.stands});
  return first;
}

}  // namespace gdlz::goals
