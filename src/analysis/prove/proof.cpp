#include "gdlz/analysis/prove/proof.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/logic/printer.hpp"
#include "invariants.hpp"
#include "ranking.hpp"
#include "strategy_claims.hpp"
#include "witness.hpp"

namespace gdlz {
namespace {

using namespace smt;

Expr without_always(Expr claim) {
  while (claim->is(Kind::Always)) claim = claim->last();
  return claim;
}

// How many steps ahead a formula looks.
std::size_t horizon_of(Expr formula) {
  if (!formula->has(uses::temporal)) return formula->has(uses::path) ? 1 : 0;
  std::size_t horizon = 0;
  for (Expr operand : formula->operands) horizon = std::max(horizon, horizon_of(operand));
  return horizon + (formula->is_temporal() ? 1 : 0);
}

class ProofSearch {
 public:
  ProofSearch(const ProofJob& job, SymbolicRules& rules)
      : job_(job),
        rules_(rules),
        system_(rules_, assumptions_of(job, rules_), job.budget),
        unrolling_(system_, rules_, job) {
    if (system_.solver.check(system_.encoding.of(system_.assumed, 0), remaining()) == Answer::Unsat)
      throw Error({job.assumptions.at(0), 0}, "no values of the params satisfy the assumptions");
  }

  // Without a claim, that every play ends.
  Proof run(Expr claim) {
    claim != nullptr ? prove_claim(claim) : prove_termination();
    proof_.warnings = rules_.warnings;
    return proof_;
  }

 private:
  double remaining() const { return job_.budget.timeout.value_or(1e6) - job_.budget.clock.seconds(); }

  void prove_claim(Expr written) {
    if (!is_provable_form(written))
      throw LimitReached(
          "'prove' takes atoms, primes and 'next' with connectives, under an outer 'always' or none; "
          "'verify' takes all formulas");
    Expr claim = system_.analysis.without_heads(without_always(written));
    const std::size_t horizon = horizon_of(claim);
    const Hazard hazard{std::max<std::size_t>(horizon, 1), [&](std::size_t first) {
                          std::string broken = call("or", {call("not", {system_.encoding.of(claim, first)}),
                                                           system_.encoding.fault_in(claim, first)});
                          std::string onward = "true";
                          for (std::size_t stage = first + horizon; stage-- > first;)
                            onward = call("or", {system_.encoding.terminal(stage),
                                                 call("and", {system_.step(stage), onward})});
                          return call("or", {system_.fault(first), call("and", {onward, broken})});
                        }};
    if (!establish(hazard, inductive_part(system_, guesses(system_, {claim})), hazard))
      give_up("no inductive invariant and no counterexample was found");
  }

  void prove_termination() {
    const Exprs guessed = guesses(system_, {});
    const Exprs known = inductive_part(system_, guessed);
    const std::optional<Rank> rank = job_.rank != nullptr ? given_rank() : find_rank(system_, known, guessed);
    const auto breaks_down = [&](std::size_t stage) {
      Texts can_move;
      for (Agent agent = 0; agent < system_.formulas.signature().agents; ++agent)
        can_move.push_back(system_.encoding.some_move(agent, stage));
      return call("or",
                  {system_.fault(stage),
                   call("not", {call("or", {system_.encoding.terminal(stage), call("and", can_move)})})});
    };
    const Hazard endless{
        1, [&](std::size_t stage) {
          Texts returns;
          const Texts now = system_.encoding.state(stage + 1);
          for (std::size_t earlier = 0; earlier <= stage; ++earlier) {
            Texts same;
            for (const std::string& leaf : system_.encoding.state(earlier))
              same.push_back(call("=", {leaf, now[same.size()]}));
            returns.push_back(call("and", same));
          }
          return call("or", {breaks_down(stage), call("and", {system_.step(stage), call("or", returns)})});
        }};
    const Hazard unranked{
        1, [&](std::size_t stage) {
          const std::string falls = rank->falls(system_.encoding, stage);
          return call("or", {breaks_down(stage), call("and", {system_.step(stage), call("not", {falls})})});
        }};
    if (rank) proof_.rank = job_.rank != nullptr ? job_.rank->text : rank->str(system_.formulas.signature());
    if (const std::optional<std::size_t> stage =
            job_.rank != nullptr ? unrolling_.first_meeting(unranked, shallow) : std::nullopt) {
      if (refute(endless, shallow, 1)) return;
      give_up(fmt::format("the rank {} is negative, or does not fall, on a move from stage {}", proof_.rank,
                          *stage));
    }
    if (rank ? establish(unranked, known, endless) : refute(endless, deepest, remaining() / 2)) return;
    give_up(rank ? fmt::format("the rank {} was not shown to fall with each move and stay at 0 or above",
                               proof_.rank)
                 : "no linear rank and no cycle was found; --rank gives a rank");
  }

  Rank given_rank() {
    Expr term = system_.analysis.without_heads(rules_.read(job_.rank, Sort::Number));
    if (term->has(uses::path)) throw Error({job_.rank, 0}, "a rank is a term about one state");
    Rank rank;
    const std::function<void(Expr)> add = [&](Expr part) {
      if (!part->is(Kind::Add)) return rank.parts.push_back({1, part});
      std::ranges::for_each(part->operands, add);
    };
    add(term);
    return rank;
  }

  bool refute(const Hazard& sought, std::size_t depth, double seconds) {
    return (proof_.refutation = unrolling_.search(sought, depth, seconds)).has_value();
  }

  // Induction, then a shallow search, then Spacer, and then a deep search with the time that is left.
  bool establish(const Hazard& hazard, Exprs invariant, const Hazard& sought) {
    if (!is_proof(system_, invariant, hazard)) {
      if (refute(sought, shallow, std::min(1.0, remaining() / 4))) return true;
      // A state that breaks the claim has been reached, so no invariant excludes it.
      if (unrolling_.unconfirmed > 0 && &hazard == &sought) return refute(sought, deepest, remaining() * 0.9);
      const std::optional<Exprs> more = solve_horn(system_, invariant, hazard, remaining() / 2);
      if (more) invariant.insert(invariant.end(), more->begin(), more->end());
      if (!more || !is_proof(system_, invariant, hazard)) return refute(sought, deepest, remaining() * 0.9);
    }
    proof_.invariant = print(system_.formulas.signature(),
                             system_.formulas.chain(Kind::And, without_surplus(system_, invariant, hazard)));
    return true;
  }

  [[noreturn]] void give_up(const std::string& reason) const {
    throw LimitReached(reason + (unrolling_.unconfirmed > 0
                                     ? " (the solver's counterexamples lie on no complete path)"
                                     : ""));
  }

  static constexpr std::size_t shallow = 12;
  static constexpr std::size_t deepest = 200;

  const ProofJob& job_;
  SymbolicRules& rules_;
  System system_;
  Unrolling unrolling_;
  Proof proof_;
};

}  // namespace

std::string ParamValue::str() const {
  std::string text;
  for (const Integer& item : items) text += (text.empty() ? "" : ", ") + item.str();
  return is_list ? "[" + text + "]" : text;
}

bool is_provable_form(Expr claim) {
  return collect(without_always(claim),
                 [](Expr node) {
                   return node->is(Kind::CanForce) || (node->is_temporal() && node->kind > Kind::StrongNext);
                 })
      .empty();
}

Proof prove(const ProofJob& job) {
  SymbolicRules rules = job.game.symbolic(job.for_all);
  Expr claim = job.claim != nullptr ? rules.read(job.claim, Sort::Formula) : nullptr;
  if (claim != nullptr && claim->has(uses::strategy)) return prove_strategy_claim(job, rules, claim);
  return ProofSearch(job, rules).run(claim);
}

}  // namespace gdlz
