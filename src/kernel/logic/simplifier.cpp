// The walk over an expression. folding.cpp has the rules for single nodes, elimination.cpp those for
// quantifiers.
#include "gdlz/kernel/logic/simplifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz {

namespace {

// `q >= 1 & q * x <= 9` pins q down wherever x is positive. Whether it is, only the running game can tell.
bool is_pinned_by_signs(const OpenIndices& open, Expr condition) {
  Exprs factors;
  for (const OpenIndex& one : open) {
    for (Expr product : products_with(one.index, condition)) {
      std::ranges::copy_if(product->operands, std::back_inserter(factors), [&](Expr factor) {
        return !factor->is_constant() && !factor->mentions(one.index);
      });
    }
  }
  Assumptions assumed = Assumptions::all_finite();
  const Range positive{1, assumed.variables.high};
  return std::ranges::any_of(std::array{positive, -positive}, [&](const Range& sign) {
    for (Expr factor : factors) assumed.particular[factor] = sign;
    OpenIndices narrowed = open;
    return !tighten(assumed, narrowed, condition) || are_finite(narrowed);
  });
}

}  // namespace

struct Simplifier::Rewriting {
  Substitution done;
  bool replaces_indices = false;
  unsigned replaced_uses = 0;

  explicit Rewriting(Substitution replacements) : done(std::move(replacements)) {
    for (const auto& replacement : done) {
      replaces_indices = replaces_indices || !replacement.first->free.empty();
      replaced_uses |= replacement.first->used;
    }
  }

  bool may_change(Expr node) const {
    return node->has(replaced_uses) || (replaces_indices && !node->free.empty());
  }
};

Expr Simplifier::substitute(Expr expression, Substitution replacements) {
  Rewriting rewriting(std::move(replacements));
  return rewrite(expression, rewriting);
}

Block Simplifier::substitute(const Block& block, Substitution replacements) {
  Block result;
  std::ranges::copy_if(block.indices, std::back_inserter(result.indices),
                       [&](Expr index) { return !replacements.contains(index); });
  Rewriting rewriting(std::move(replacements));
  Expr condition = rewrite(formulas_.chain(Kind::And, block.conditions), rewriting);
  result.conditions = conjuncts_of(condition);
  result.results = block.results;
  if (condition->is(Kind::False)) return result;
  for (Expr& expression : result.results) expression = rewrite(expression, rewriting);
  return result;
}

Expr Simplifier::rewrite(Expr node, Rewriting& rewriting) {
  if (node->is_constant()) return node;
  if (const auto found = rewriting.done.find(node); found != rewriting.done.end()) return found->second;
  if (!rewriting.may_change(node) && simple_.contains(node)) return node;
  Expr result = rewrite_parts(node, rewriting);
  simple_.insert(result);
  rewriting.done.emplace(node, result);
  return result;
}

Expr Simplifier::rewrite_parts(Expr node, Rewriting& rewriting) {
  if (node->is(Kind::Index)) return node;
  if (node->is(Kind::Forall) || node->is(Kind::Exists)) return rewrite_quantifier(node, rewriting);
  Exprs operands;
  operands.reserve(node->operands.size());
  for (Expr operand : node->operands) {
    operands.push_back(rewrite(operand, rewriting));
    // What follows a deciding operand is never evaluated, so it must not be expanded either.
    if (node->is(Kind::And) && operands.back()->is(Kind::False)) break;
    if (node->is(Kind::Or) && operands.back()->is(Kind::True)) break;
    if (node->is(Kind::Implies) && operands.front()->is(Kind::False)) return formulas_.truth(true);
    if (node->is(Kind::If) && (operands[0]->is(Kind::True) || operands[0]->is(Kind::False))) {
      return rewrite((*node)[operands[0]->is(Kind::True) ? 1 : 2], rewriting);
    }
  }
  if (node->is_comparison() && node->has(uses::prime) && !operands[0]->has(uses::prime) &&
      !operands[1]->has(uses::prime)) {
    // A comparison with a prime is true at the last stage. Folding removed this one's primes, so `next
    // false`, which holds only there, is added as a disjunct.
    return any_of({make(Kind::Next, {formulas_.truth(false)}), make(node->kind, operands)});
  }
  return make(node->kind, operands, node->symbol, node->origin);
}

Expr Simplifier::rewrite_quantifier(Expr node, Rewriting& rewriting) {
  const Kind kind = node->kind;
  Block block;
  Exprs unbounded;
  for (; node->kind == kind; node = node->last()) {
    bind(block, (*node)[0], rewrite((*node)[1], rewriting));
    if ((*node)[1]->is(Kind::AllIntegers)) unbounded.push_back((*node)[0]);
  }
  Expr body = rewrite(node, rewriting);
  block.conditions.push_back(kind == Kind::Forall ? negate(body) : body);
  require_pinned(block, unbounded);
  Expr found = satisfiable(std::move(block));
  return kind == Kind::Forall ? negate(found) : found;
}

void Simplifier::bind(Block& block, Expr index, Expr domain) {
  block.indices.push_back(index);
  if (domain->is(Kind::Between)) {
    block.conditions.push_back(comparison(Kind::LessEqual, (*domain)[0], index));
    block.conditions.push_back(comparison(Kind::LessEqual, index, (*domain)[1]));
  } else if (domain->is(Kind::Members)) {
    Exprs choices;
    for (Expr member : domain->operands) choices.push_back(comparison(Kind::Equal, index, member));
    block.conditions.push_back(any_of(choices));
  }
}

void Simplifier::require_pinned(const Block& block, const Exprs& unbounded) {
  if (unbounded.empty()) return;
  Expr condition = all_of(block.conditions);
  OpenIndices open;
  for (Expr index : block.indices) open.push_back({index});
  Assumptions finite = Assumptions::all_finite();
  if (!tighten(finite, open, condition) || are_finite(open)) return;
  if (is_pinned_by_signs(open, condition)) return;
  for (const auto& [index, candidates] : open) {
    if (candidates.finite() || std::ranges::count(unbounded, index) == 0) continue;
    throw Error(
        index->place(),
        fmt::format("nothing pins down '{}', which ranges over all integers", index->origin->name),
        "give it a range, or tie it to the game by an equation, two bounds, a vector, 'does' or 'legal'");
  }
}

Block Simplifier::open(const Clause& clause) {
  Block block;
  Exprs unbounded;
  for (const auto& [index, domain] : clause.binders) {
    bind(block, index, simplify(domain));
    if (domain->is(Kind::AllIntegers)) unbounded.push_back(index);
  }
  block.conditions.push_back(simplify(formulas_.chain(Kind::And, clause.guards)));
  require_pinned(block, unbounded);
  block.conditions = conjuncts_of(all_of(block.conditions));
  block.results = {simplify(clause.target), simplify(clause.value)};
  return block;
}

Expr Simplifier::satisfiable(Block block) {
  Exprs cases;
  for (Block& part : eliminate(std::move(block))) {
    Expr condition = all_of(part.conditions);
    part.indices.push_back(condition);
    cases.push_back(part.indices.size() == 1 ? condition : formulas_.make(Kind::Some, part.indices));
  }
  return any_of(cases);
}

}  // namespace gdlz
