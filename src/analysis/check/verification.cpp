#include "gdlz/analysis/check/verification.hpp"

#include <fmt/format.h>

#include "gdlz/analysis/patterns/claims.hpp"
#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/search/game_graph.hpp"
#include "gdlz/analysis/search/search.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/model/trial.hpp"
#include "product.hpp"

namespace gdlz {
namespace {

// The error for a game that can reach no terminal state, where every formula would hold vacuously.
Error no_complete_path(const GameGraph& graph) {
  const Model& model = graph.model();
  Error error({}, "the game has no complete path, so there is nothing to verify",
              fmt::format("'terminal' is false in all that can be reached: {}",
                          counted(graph.ranks().sum(graph.size()), "state")));
  const std::optional<Path> stuck = graph.shortest_path([&](StateId id) { return graph.moves(id) == 0; });
  for (Agent agent = 0; stuck && agent < model.agents(); ++agent) {
    if (model.legal_actions(stuck->last_state(), agent).empty())
      return stuck->locate(error.with_note(
          {}, fmt::format("{} has no legal action where the state is {}", model.signature().names[agent],
                          model.state_text(stuck->last_state()))));
  }
  return error;
}

class Verification {
 public:
  Verification(const Model& model, const std::vector<Rule>& formulas, const SearchOptions& options,
               const Sharing& sharing)
      : model_(model),
        formulas_(formulas),
        options_(options),
        sharing_(sharing),
        oracle_(strategy_oracle(model, options)) {}

  Verdict run() {
    Exprs all;
    for (const Rule& rule : formulas_) all.push_back(rule.formula);
    Simplifier simplifier(model_.formulas());
    Expr violation = simplifier.negate(simplifier.simplify(model_.formulas().chain(Kind::And, all)));
    // φ fails at some stage exactly when `always φ` does.
    while (violation->is(Kind::Eventually)) violation = violation->last();
    if (violation->has(uses::strategy)) sharing_.leave_to_first("can_force");
    if (violation->has(uses::strategy) && check_by_pattern(simplifier.negate(violation)))
      return std::move(verdict_);
    if (!violation->has(uses::path) && check_invariant(violation)) return std::move(verdict_);
    check_product(violation);
    if (verdict_.counterexample) return std::move(verdict_);
    const Space game{Path(model_)};
    Sweep sweep(game, options_, sharing_.named("states"));
    sweep.finish();
    report_dead_ends(sweep);
    return std::move(verdict_);
  }

 private:
  // False for a game that is small, or has no proved pattern.
  bool check_by_pattern(Expr claim) {
    if (model_.rules() == nullptr ||
        patterns::likely_transitions(model_, model_.initial()) <= patterns::few_transitions)
      return false;
    const auto found = patterns::decide_claim(
        model_, claim, patterns::seconds_for_a_pattern(model_, model_.initial(), options_.budget),
        options_.budget);
    if (!found) return false;
    verdict_.states = found->searched;
    verdict_.is_by_pattern = true;
    return !found->to_violation || refute_with(*found->to_violation);
  }

  // False if the first violation lies on no complete path, which leaves the question to the product.
  bool check_invariant(Expr violation) {
    const Predicate is_violated = predicate_of(model_, violation, oracle_);
    const Space game{Path(model_)};
    Sweep sweep(game, {violation->has(uses::strategy) ? 1 : options_.threads, options_.budget},
                sharing_.named("invariant"));
    const std::optional<Path> found =
        sweep.find([&](const RowList& states, Engine& /*engine*/, std::vector<std::size_t>& hits) {
          for (std::size_t i = 0; i < states.size(); ++i) {
            if (is_violated({states[i]})) hits.push_back(i);
          }
        });
    verdict_.states = sweep.states();
    if (!found) report_dead_ends(sweep);
    return !found || refute_with(*found);
  }

  void check_product(Expr violation) {
    const Product product(model_, violation, oracle_, sharing_.is_shared());
    for (const bool or_assured : {true, false}) {
      Sweep sweep(product, options_, sharing_.named(or_assured ? "product" : "product-to-the-end"));
      const std::optional<Path> found = sweep.find(product.accepting(or_assured));
      verdict_.states = sweep.states();
      if (!found || refute_with(*found)) return;
    }
  }

  bool refute_with(const Path& prefix) {
    std::optional<Path> path = complete(prefix, options_, sharing_);
    if (!path) return false;
    for (const Rule& rule : formulas_) {
      if (const std::optional<std::size_t> stage = first_false(check_path(*path, rule.formula, oracle_))) {
        verdict_.counterexample = {std::move(*path), *stage, rule};
        return true;
      }
    }
    throw std::logic_error("Algorithm 1 does not confirm the counterexample " + path->text());
  }

  void report_dead_ends(Sweep& sweep) {
    verdict_.states = sweep.states();
    // If every non-terminal state has a successor with a smaller packed key (or every one a larger), the keys
    // are a ranking function: play can always end, so no graph is needed to look for dead ends.
    if (const SweepCounts counts = sweep.counts(); counts.descends || counts.ascends) return;
    sweep.release_keys();
    const std::unique_ptr<GameGraph> graph = build_graph(Path(model_), options_, sharing_);
    const std::vector<bool> live = graph->live_states();
    verdict_.dead_ends =
        graph->ranks().sum(static_cast<std::uint64_t>(std::count(live.begin(), live.end(), false)));
    if (verdict_.dead_ends == verdict_.states) throw no_complete_path(*graph);
    if (verdict_.dead_ends > 0)
      verdict_.to_dead_end = graph->shortest_path([&](StateId id) { return !live[id]; });
  }

  const Model& model_;
  const std::vector<Rule>& formulas_;
  const SearchOptions& options_;
  const Sharing& sharing_;
  StrategyOracle oracle_;
  Verdict verdict_;
};

}  // namespace

Verdict verify(const Model& model, const std::vector<Rule>& formulas, const SearchOptions& options,
               const Sharing& sharing) {
  return Verification(model, formulas, options, sharing).run();
}

void require_playable(const Model& model, const SearchOptions& options, const Sharing& sharing) {
  const auto look_at = [&](View state) {
    require_playable(model, state);
    return false;
  };
  search(Path(model), look_at, options, sharing.named("playable"));
}

std::vector<Rule> rules_and_claims(const RuleSet& rules) {
  std::vector<Rule> all = rules.rules;
  for (Rule& rule : all) {
    if (rule.place.offset == rules.initial.place.offset && rule.formula->is(Kind::Iff) &&
        std::ranges::count(rule.formula->operands, Kind::Initial, &Node::kind) == 1)
      rule.formula = rules.completed_initial;
  }
  all.insert(all.end(), rules.claims.begin(), rules.claims.end());
  return all;
}

}  // namespace gdlz
