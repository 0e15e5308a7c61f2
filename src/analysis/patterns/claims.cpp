#include "gdlz/analysis/patterns/claims.hpp"

#include "account.hpp"
#include "choices.hpp"

namespace gdlz::patterns {

namespace {

using Sets = std::vector<Dfa>;  // by phase

// Decides a claim in all positions of the arena, and then follows the moves backwards from those where it is
// false.
class ClaimCheck {
 public:
  ClaimCheck(Modeller& modeller, Expr claim, const Budget& budget)
      : modeller_(modeller),
        formulas_(modeller.reader().formulas()),
        simplifier_(formulas_),
        claim_(modeller.reader().analysis().without_heads(claim)),
        pattern(find_pattern_of_whole(modeller, budget)),
        encoder(encoder_for(pattern.game, formulas_, pattern.automata)) {}

  // Each layer holds the positions within one more move of a violation. They end with the first that has a
  // start in it, and are empty if none ever will.
  std::vector<Sets> layers_up_to(const std::function<bool(const Dfa&)>& has_a_start) {
    constexpr std::size_t most_layers = 40;
    const Automata& automata = pattern.automata;
    std::vector<Sets> layers{violations()};
    while (!has_a_start(layers.back()[0])) {
      Sets wider = layers.back();
      for (std::size_t number = 0; number < wider.size(); ++number) {
        const Arena::Phase& phase = pattern.arena.phases[number];
        for (const Arena::Move& move : phase.moves) {
          const Dfa sources =
              automata.both(phase.domain, leading_into(automata, move, layers.back()[move.to]));
          wider[number] = automata.either(wider[number], automata.without(sources, phase.terminal));
        }
      }
      if (wider == layers.back()) return {};
      if (layers.size() == most_layers) throw NoPattern("it is not known whether play reaches a violation");
      layers.push_back(std::move(wider));
    }
    return layers;
  }

 private:
  Dfa in_phase(Expr formula, std::size_t phase) {
    const Assignment& fixed = pattern.game.phases[phase].fixed;
    Expr now = modeller_.relaxation_for(pattern.game.heaps)
                   .of(simplifier_.substitute(formula, {fixed.begin(), fixed.end()}));
    return pattern.automata.both(pattern.arena.phases[phase].domain, encoder.of(now));
  }

  // Its goal must be just the agent's win.
  void require_about_winning(Expr strategy) {
    Expr goal = strategy->last();
    if (!strategy->free.empty() || (*strategy)[0]->operands.size() != 1 || !goal->is(Kind::Eventually) ||
        goal->last()->has(uses::strategy))
      throw NoPattern("another kind of strategy");
    for (std::size_t number = 0; number < pattern.arena.phases.size(); ++number) {
      const HeapGame::Phase& phase = pattern.game.phases[number];
      Expr wins = (*strategy)[0]->last()->value == phase.mover ? phase.mover_wins : phase.other_wins;
      if (in_phase(goal->last(), number) != in_phase(simplifier_.all_of({phase.terminal, wins}), number))
        throw NoPattern("another kind of strategy");
    }
  }

  Sets violations() {
    // The goals are taken out, since they speak of other phases.
    Substitution bare;
    for (Expr strategy : collect(claim_, [](Expr node) { return node->is(Kind::CanForce); })) {
      require_about_winning(strategy);
      bare[strategy] = formulas_.make(Kind::CanForce, {(*strategy)[0], formulas_.truth(true)});
    }
    Expr violation = simplifier_.negate(simplifier_.substitute(claim_, bare));
    Sets sets;
    for (std::size_t phase = 0; phase < pattern.lost.size(); ++phase) {
      encoder.strategy = [&](Expr strategy) {
        return good_after(pattern, phase, (*strategy)[0]->last()->value == pattern.game.phases[phase].mover);
      };
      sets.push_back(in_phase(violation, phase));
    }
    encoder.strategy = {};
    return sets;
  }

  Modeller& modeller_;
  Formulas& formulas_;
  Simplifier simplifier_;
  Expr claim_;

 public:
  Pattern pattern;
  Encoder encoder;
};

Path path_through(const std::vector<Sets>& layers, const Pattern& pattern, const Model& model) {
  Path path(model);
  std::size_t phase = 0;
  for (std::size_t layer = layers.size() - 1; layer-- > 0;) {
    const HeapGame::Phase& own = pattern.game.phases[phase];
    std::vector<Action> actions;
    for (auto step = own.steps.begin(); step != own.steps.end() && actions.empty(); ++step) {
      Choices(pattern.game, step->rule, model.formulas(), pattern.automata, layers[layer][step->to])
          .add(on_tracks(pattern.game.heaps, model, path.last_state()), 1, actions);
      phase = step->to;
    }
    Move move = model.layout().blank_move();
    model.layout().set_action(move, own.mover, actions.at(0));
    model.layout().set_action(move, 1 - own.mover,
                              model.legal_actions(path.last_state(), 1 - own.mover).at(0));
    path.play(move);
  }
  return path;
}

// Nothing if the work does not succeed within its time.
template <class Work>
auto attempted(Expr claim, double seconds, const Budget& budget, Work work)
    -> std::optional<decltype(work(claim, budget))> {
  while (claim->is(Kind::Always)) claim = claim->last();
  if (claim->has(uses::path)) return {};
  const Budget own = limited_to(budget, seconds);
  try {
    return work(claim, own);
  } catch (const std::runtime_error&) {
    budget.check_time();
    return {};
  }
}

}  // namespace

std::optional<ClaimVerdict> decide_claim(const Model& model, Expr claim, double seconds,
                                         const Budget& budget) {
  if (model.rules() == nullptr) return {};
  return attempted(claim, seconds, budget, [&](Expr formula, const Budget& own) {
    Modeller modeller(model.formulas(), *model.rules(), model, model.initial(), own);
    ClaimCheck check(modeller, formula, own);
    const Values start = on_tracks(check.pattern.game.heaps, model, model.initial());
    const std::vector<Sets> layers =
        check.layers_up_to([&](const Dfa& set) { return check.pattern.automata.accepts(set, start); });
    return ClaimVerdict{
        layers.empty() ? std::nullopt : std::optional(path_through(layers, check.pattern, model)),
        check.pattern.searched};
  });
}

std::optional<FamilyVerdict> decide_for_all(const SymbolicRules& rules, const Model& example, Expr assumed,
                                            Expr claim, double seconds, const Budget& budget) {
  return attempted(claim, seconds, budget, [&](Expr formula, const Budget& own) {
    constexpr Track first_param = 500;
    Simplifier simplifier(*rules.formulas);
    Unknowns unknowns{{}, simplifier.simplify(assumed)};
    for (const SymbolicRules::Param& param : rules.params)
      unknowns.params.insert(unknowns.params.end(), param.unknowns.begin(), param.unknowns.end());
    Modeller modeller(*rules.formulas, rules.rules, example, example.initial(), own, unknowns);
    ClaimCheck check(modeller, formula, own);
    const Automata& automata = check.pattern.automata;
    const Dfa starts = starts_of(check.pattern.game, modeller, check.encoder);
    if (starts.is_empty()) throw NoPattern("no values of the params satisfy the assumptions");
    const std::vector<Sets> layers =
        check.layers_up_to([&](const Dfa& set) { return !automata.both(set, starts).is_empty(); });
    FamilyVerdict verdict{{}, "the lost positions are " + how_found(check.pattern)};
    if (layers.empty()) return verdict;

    for (Track track = first_param; Expr param : unknowns.params) check.encoder.place(param, {track++});
    std::vector<Values> least = automata.solutions(
        automata.both(layers.back()[0], check.encoder.of(start_formula(check.pattern.game, modeller))), {},
        1);
    if (least.empty()) throw NoPattern("only negative params refute the claim");
    verdict.refuting.emplace();
    for (Track track = first_param; Expr param : unknowns.params)
      (*verdict.refuting)[param] = least[0][track++];
    return verdict;
  });
}

}  // namespace gdlz::patterns
