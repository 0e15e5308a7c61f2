#include "ranking.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz::smt {
namespace {

constexpr double ranking_seconds = 3;
constexpr double fitting_seconds = 0.3;

// Terms that are never negative before the end.
Exprs ingredients(System& system, const std::string& moving, const Exprs& guesses) {
  Simplifier simplifier(system.formulas);
  Exprs terms;
  for (Expr guess : guesses) {
    if (!guess->is(Kind::LessEqual) || !guess->has(uses::state)) continue;
    if (system.solver.check(call("and", {moving, call("not", {system.encoding.of(guess, 0)})}),
                            ranking_seconds) != Answer::Unsat)
      continue;
    terms.push_back(simplifier.make(Kind::Subtract, {(*guess)[1], (*guess)[0]}));
  }
  for (Expr leaf : system.encoding.leaves()) {
    if (leaf->is(Kind::Prop)) terms.insert(terms.end(), {leaf, simplifier.negate(leaf)});
  }
  return terms;
}

// The sum of the terms that never rise, if that falls with each step. It suits boards that fill up.
std::optional<Rank> sum_of_steady(System& system, const std::string& moving, const Exprs& terms) {
  const auto never = [&](const char* relation, const Rank& rank) {
    const std::string compared =
        call(relation, {rank.encoded(system.encoding, 0), rank.encoded(system.encoding, 1)});
    return system.solver.check(call("and", {moving, compared}), ranking_seconds) == Answer::Unsat;
  };
  Rank sum;
  for (Expr term : terms) {
    if (const Rank alone{{{1, term}}}; never("<", alone) && !never(">", alone))
      sum.parts.emplace_back(1, term);
  }
  const std::string stays = call("and", {moving, call("not", {sum.falls(system.encoding, 0)})});
  return system.solver.check(stays, ranking_seconds) == Answer::Unsat ? std::optional(sum) : std::nullopt;
}

}  // namespace

std::string Rank::encoded(Encoding& encoding, std::size_t stage) const {
  Texts terms;
  for (const auto& [weight, part] : parts) {
    const std::string own = encoding.of(part, stage);
    terms.push_back(part->sort == Sort::Formula ? call("ite", {own, numeral(weight), "0"})
                                                : call("*", {numeral(weight), own}));
  }
  return call("+", terms);
}

std::string Rank::falls(Encoding& encoding, std::size_t stage) const {
  // Z3 is slow on a long sum of truths, so it is also given a sufficient condition about each part.
  Texts steady;
  Texts falling;
  for (const auto& part : parts) {
    const Texts values{Rank{{part}}.encoded(encoding, stage), Rank{{part}}.encoded(encoding, stage + 1)};
    steady.insert(steady.end(), {call(">=", {values[0], "0"}), call(">=", values)});
    falling.push_back(call(">", values));
  }
  return fmt::format("(or (and {0} {1}) (and (>= {2} 0) (> {2} {3})))", call("and", steady),
                     call("or", falling), encoded(encoding, stage), encoded(encoding, stage + 1));
}

std::string Rank::str(const Signature& signature) const {
  Texts terms;
  for (const auto& [weight, part] : parts) {
    const std::string own = print(signature, part);
    const bool is_bare = part->operands.empty() || (weight == 1 && parts.size() == 1);
    terms.push_back((weight == 1 ? "" : weight.str() + " * ") +
                    (part->sort == Sort::Formula ? "[" + own + "]"
                                                 : fmt::format(fmt::runtime(is_bare ? "{}" : "({})"), own)));
  }
  return terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + "));
}

// Weights are fitted to the steps seen so far, and each step that they fail on is added.
std::optional<Rank> find_rank(System& system, const Exprs& invariant, const Exprs& guesses) {
  constexpr int most_rounds = 200;
  const std::string moving = call("and", {system.all(invariant, 0), system.step(0)});
  const Exprs terms = ingredients(system, moving, guesses);
  if (constexpr std::size_t many_terms = 24; terms.size() > many_terms) {
    if (std::optional<Rank> sum = sum_of_steady(system, moving, terms)) return sum;
  }
  Solver fitting(system.budget);
  Texts weights;
  Texts falls;
  for (Expr term : terms) {
    fitting.send(fmt::format("(declare-const {0} Int)(assert (<= 0 {0} 64))",
                             weights.emplace_back(fmt::format("w{}", weights.size()))));
    const Rank alone{{{1, term}}};
    falls.push_back(call("-", {alone.encoded(system.encoding, 0), alone.encoded(system.encoding, 1)}));
  }
  Rank rank;
  std::vector<Integer> values;
  for (int round = 0, total = 1; round < most_rounds; ++round) {
    const Answer fails = system.solver.check(
        call("and",
             {moving, call("<=", {rank.encoded(system.encoding, 0), rank.encoded(system.encoding, 1)})}),
        ranking_seconds, falls, &values);
    if (fails != Answer::Sat) return fails == Answer::Unsat ? std::optional(rank) : std::nullopt;
    Texts products;
    for (std::size_t i = 0; i < terms.size(); ++i)
      products.push_back(call("*", {numeral(values[i]), weights[i]}));
    fitting.send(fmt::format("(assert (>= {} 1))", call("+", products)));
    // Small weights make a rank that people can read.
    while (fitting.check(fmt::format("(<= {} {})", call("+", weights), total), fitting_seconds, weights,
                         &values) != Answer::Sat) {
      total *= 2;
      if (total > 2 * most_rounds) return {};
    }
    rank.parts.clear();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (values[i] > 0) rank.parts.emplace_back(values[i], terms[i]);
    }
  }
  return {};
}

}  // namespace gdlz::smt
