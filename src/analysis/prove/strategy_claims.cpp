#include "strategy_claims.hpp"

#include "gdlz/analysis/patterns/claims.hpp"
#include "gdlz/analysis/search/search.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz {

namespace {

// The params are only the pattern's word, so the claim is checked again on a path of that very game.
Refutation confirmed(const ProofJob& job, const SymbolicRules& rules, const std::map<Expr, Integer>& values,
                     double seconds) {
  Refutation refutation;
  Settings settings;
  for (const SymbolicRules::Param& param : rules.params) {
    ParamValue& value = refutation.params[param.name] = {param.is_list, {}};
    for (Expr unknown : param.unknowns) value.items.push_back(values.at(unknown));
    settings[param.name] = value.str();
  }
  Game game = job.game.member(settings);
  Expr claim = game.read_formula(job.claim);
  const SearchOptions options{1, job.budget};
  const auto verdict = patterns::decide_claim(game.model(), claim, seconds, job.budget);
  const std::optional<Path> path =
      complete(verdict && verdict->to_violation ? *verdict->to_violation : Path(game.model()), options);
  const auto stage =
      path ? first_false(check_path(*path, claim, strategy_oracle(game.model(), options))) : std::nullopt;
  if (!stage) throw LimitReached("a counterexample of the pattern was not confirmed on the game");
  return {refutation.params, path->text(), *stage};
}

}  // namespace

Exprs assumptions_of(const ProofJob& job, SymbolicRules& rules) {
  Exprs all;
  for (const SourcePtr& source : job.assumptions) {
    if (all.emplace_back(rules.read(source, Sort::Formula))->has(uses::play | uses::head))
      throw Error({source, 0}, "an assumption speaks of params alone");
  }
  return all;
}

Proof prove_strategy_claim(const ProofJob& job, SymbolicRules& rules, Expr claim) {
  const double seconds = job.budget.timeout.value_or(1e6);
  const Game example = job.game.member({});
  const auto verdict = patterns::decide_for_all(rules, example.model(),
                                                rules.formulas->chain(Kind::And, assumptions_of(job, rules)),
                                                claim, seconds, job.budget);
  if (!verdict) {
    throw LimitReached(
        "'can_force' is proved by a pattern, and none was found: the claim must be about single states of a "
        "heap game and "
        "'eventually wins', and the assumptions must keep the heaps from being negative");
  }
  if (verdict->refuting)
    return Proof{.refutation = confirmed(job, rules, *verdict->refuting, seconds),
                 .warnings = rules.warnings};
  return Proof{.invariant = verdict->account, .warnings = rules.warnings};
}

}  // namespace gdlz
