#include "invariants.hpp"

namespace gdlz::smt {
namespace {

constexpr double query_seconds = 5;

bool is_impossible(System& system, const Texts& parts) {
  return system.solver.check(call("and", parts), query_seconds) == Answer::Unsat;
}

}  // namespace

Exprs guesses(System& system, const Exprs& hints) {
  // Pairs are guessed among this many leaves at most.
  constexpr std::size_t few = 24;
  Simplifier simplifier(system.formulas);
  Exprs all;
  const auto add = [&](Expr guess) {
    if (!guess->operands.empty() || guess->is(Kind::Prop)) {
      if (std::ranges::count(all, guess) == 0) all.push_back(guess);
    }
  };
  const auto add_bounds = [&](Expr a, Expr b) {
    add(simplifier.make(Kind::LessEqual, {a, b}));
    add(simplifier.make(Kind::LessEqual, {b, a}));
  };
  const Exprs& leaves = system.encoding.leaves();
  const auto is_about_a_state = [&](Expr node) {
    return !node->has(uses::path) &&
           std::ranges::all_of(node->free, [&](Expr index) { return std::ranges::count(leaves, index) > 0; });
  };
  for (Expr part : conjuncts_of(system.assumed)) add(part);
  std::ranges::for_each(linear_equations(system), add);
  Exprs sources = hints;
  for (Expr hint : hints) std::ranges::for_each(is_about_a_state(hint) ? conjuncts_of(hint) : Exprs(), add);
  sources.push_back(system.analysis.terminal);
  for (const auto& own : system.analysis.legal)
    std::ranges::transform(own, std::back_inserter(sources), &Legality::formula);
  for (Expr source : sources) {
    for (Expr test :
         collect(source, [&](Expr node) { return node->is_comparison() && is_about_a_state(node); }))
      add_bounds((*test)[0], (*test)[1]);
  }
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    Expr leaf = leaves[i];
    if (leaf->is(Kind::Variable)) {
      add_bounds(leaf, system.formulas.number(0));
      add_bounds(leaf, system.analysis.initial_values[leaf->symbol]);
      for (std::size_t j = 0; j < i && leaves.size() <= few; ++j) {
        if (!leaves[j]->is(Kind::Prop)) add_bounds(leaf, leaves[j]);
      }
    }
    for (std::size_t j = 0; leaf->is(Kind::Prop) && j <= i && leaves.size() <= few; ++j) {
      if (!leaves[j]->is(Kind::Prop)) continue;
      add(simplifier.any_of({leaves[j], leaf}));
      add(simplifier.negate(simplifier.all_of({leaves[j], leaf})));
    }
  }
  // Two variables may be equal, or unequal, whenever a proposition holds.
  for (std::size_t i = 0; i < leaves.size() && leaves.size() <= few / 2; ++i) {
    for (std::size_t j = 0; j < i && leaves[i]->is(Kind::Variable); ++j) {
      for (Expr when : leaves) {
        if (!when->is(Kind::Prop) || !leaves[j]->is(Kind::Variable)) continue;
        for (const Kind kind : {Kind::Equal, Kind::NotEqual}) {
          add(simplifier.any_of({simplifier.negate(when), simplifier.make(kind, {leaves[j], leaves[i]})}));
        }
      }
    }
  }
  return all;
}

Exprs inductive_part(System& system, Exprs guesses) {
  for (std::size_t stage = 0; stage < 2;) {
    Texts terms;
    for (Expr guess : guesses) terms.push_back(system.encoding.of(guess, stage));
    const std::string before =
        stage == 0 ? system.start() : call("and", {system.all(guesses, 0), system.step(0)});
    // The solver gives no value to a quantified formula, so such a guess is tried alone.
    const auto is_quantified = [](const std::string& term) {
      return term.find("(exists ") != std::string::npos;
    };
    Texts plain = terms;
    std::ranges::replace_if(plain, is_quantified, "true");
    std::vector<Integer> values;
    const Answer answer = system.solver.check(call("and", {before, call("not", {call("and", terms)})}),
                                              query_seconds, plain, &values);
    if (answer == Answer::Unknown) return {};
    Exprs kept;
    for (std::size_t i = 0; i < guesses.size(); ++i) {
      if (answer == Answer::Unsat ||
          (is_quantified(terms[i]) ? is_impossible(system, {before, call("not", {terms[i]})})
                                   : values[i] == 1))
        kept.push_back(guesses[i]);
    }
    if (answer == Answer::Sat && kept.size() == guesses.size()) return {};
    stage += answer == Answer::Unsat ? 1 : 0;
    guesses = std::move(kept);
  }
  return guesses;
}

bool is_proof(System& system, const Exprs& invariant, const Hazard& hazard) {
  system.declare_up_to(hazard.depth);
  return is_impossible(system, {system.all(invariant, 0), hazard.from(0)}) &&
         is_impossible(system,
                       {system.all(invariant, 0), system.step(0), call("not", {system.all(invariant, 1)})}) &&
         is_impossible(system, {system.start(), call("not", {system.all(invariant, 0)})});
}

Exprs without_surplus(System& system, Exprs invariant, const Hazard& hazard) {
  constexpr double seconds_for_tidying = 1.5;
  const Stopwatch clock;
  const auto has_time = [&] {
    return clock.seconds() < seconds_for_tidying &&
           system.budget.clock.seconds() + 1 < system.budget.timeout.value_or(1e9);
  };
  for (std::size_t drop = invariant.size(); drop-- > 0 && has_time();) {
    Exprs fewer = invariant;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(drop));
    if (is_proof(system, fewer, hazard)) invariant = std::move(fewer);
  }
  return invariant;
}

}  // namespace gdlz::smt
