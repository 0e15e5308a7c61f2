#include "arena.hpp"

#include <numeric>

#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz::patterns {

namespace {

class ArenaBuilder {
 public:
  ArenaBuilder(const HeapGame& game, Modeller& modeller, const Automata& automata)
      : game_(game),
        modeller_(modeller),
        formulas_(modeller.reader().formulas()),
        automata_(automata),
        simplifier_(formulas_),
        encoder_(encoder_for(game, formulas_, automata)) {}

  Arena run() {
    constexpr std::size_t most_heaps = 8;
    if (game_.heaps.size() > most_heaps) throw NoPattern("too many heaps depend on each other");
    Dfa box = Automata::truth(true);
    for (const Heap& heap : game_.heaps) {
      const bool is_kept = heap.bound == Heap::Bound::Kept;
      arena_.tops.push_back(is_kept ? std::optional(heap.top.word()) : std::nullopt);
      box = automata_.both(box, is_kept ? automata_.linear({{heap.placing.track, 1}}, -heap.top, true)
                                        : automata_.all_numbers({heap.placing.track}));
    }
    if (modeller_.unknowns()) starts_ = starts_of(game_, modeller_, encoder_);
    for (const HeapGame::Phase& phase : game_.phases) add(phase, box);
    keep_to_invariants();
    for (std::size_t phase = 0; phase < game_.phases.size(); ++phase) require_bounds(phase);
    leave_out_faults();
    require_an_end(arena_, automata_);
    return std::move(arena_);
  }

 private:
  void add(const HeapGame::Phase& phase, const Dfa& box) {
    Arena::Phase& own = arena_.phases.emplace_back(
        Arena::Phase{box, encoder_.of(phase.terminal), encoder_.of(phase.mover_wins)});
    for (const HeapGame::Step& step : phase.steps) {
      Arena::Move move{{}, step.to, step.keeps_turn};
      Expr relation = relation_of(game_, step.rule, formulas_, encoder_, move.changed);
      // Where `next = heap - s` gives a parameter, it needs no track.
      move.relation = encoder_.of(Simplifier(formulas_, {.unrolled_nodes = 0})
                                      .satisfiable({step.rule.parameters, conjuncts_of(relation), {}}));

      const auto alike = std::ranges::find_if(own.moves, [&](const Arena::Move& other) {
        return other.changed == move.changed && other.to == move.to;
      });
      if (alike == own.moves.end()) {
        own.moves.push_back(std::move(move));
      } else {
        alike->relation = automata_.either(alike->relation, move.relation);
      }
    }
  }

  Dfa going_on(std::size_t phase) const {
    return automata_.without(arena_.phases[phase].domain, arena_.phases[phase].terminal);
  }

  bool has_the_start(const Dfa& set) const {
    return starts_ ? automata_.without(*starts_, set).is_empty()
                   : automata_.accepts(set, on_tracks(game_.heaps, modeller_.model(), modeller_.start()));
  }

  // Orders among the heaps, and their remainders.
  Exprs possible_invariants() {
    Exprs guesses;
    const auto guess = [&](Kind relation, Expr a, Expr b) {
      guesses.push_back(simplifier_.make(relation, {a, b}));
    };
    const auto guess_remainders = [&](Expr term, int divisor) {
      for (int rest = 0; rest < divisor; ++rest)
        guess(Kind::Equal, simplifier_.make(Kind::Remainder, {term, formulas_.number(divisor)}),
              formulas_.number(rest));
    };
    for (const Heap& heap : game_.heaps) {
      guess(Kind::Greater, on_track(simplifier_, heap, heap.variable), formulas_.number(0));
      for (const int divisor : {2, 3}) guess_remainders(heap.variable, divisor);
      for (const Heap& other : game_.heaps) {
        if (&other == &heap || heap.placing.sign != other.placing.sign) continue;
        guess(Kind::LessEqual, heap.variable, other.variable);
        if (&other < &heap) guess(Kind::NotEqual, heap.variable, other.variable);
        if (&other < &heap) guess_remainders(simplifier_.make(Kind::Add, {heap.variable, other.variable}), 2);
      }
    }
    return guesses;
  }

  // Those that neither the sample nor the start refutes in this phase.
  std::vector<Dfa> guessed_invariants(std::size_t phase) {
    Exprs guesses = possible_invariants();
    const RowList& sample = modeller_.sample();
    for (std::size_t i = 0; i < sample.size(); ++i) {
      if (!holds_in(game_.phases[phase].fixed, modeller_.model(), sample[i])) continue;
      Evaluator evaluator(modeller_.model(), {sample[i]});
      std::erase_if(guesses, [&](Expr guess) { return !evaluator.truth(guess); });
    }
    std::vector<Dfa> sets;
    for (Expr guess : guesses) {
      if (Dfa set = encoder_.of(guess); phase > 0 || has_the_start(set)) sets.push_back(std::move(set));
    }
    return sets;
  }

  // Houdini: the guesses that some move breaks are dropped, until the rest are inductive.
  void keep_to_invariants() {
    const Dfa box = arena_.phases[0].domain;
    std::vector<std::vector<Dfa>> guesses;
    while (guesses.size() < arena_.phases.size()) guesses.push_back(guessed_invariants(guesses.size()));
    for (bool has_dropped = true; std::exchange(has_dropped, false);) {
      for (std::size_t number = 0; number < guesses.size(); ++number) {
        Arena::Phase& phase = arena_.phases[number];
        phase.domain = box;
        for (const Dfa& guess : guesses[number]) phase.domain = automata_.both(phase.domain, guess);
        const Dfa sources = going_on(number);
        for (const Arena::Move& move : phase.moves) {
          const auto is_broken = [&](const Dfa& guess) {
            return !automata_.both(sources, leading_into(automata_, move, automata_.negation(guess)))
                        .is_empty();
          };
          has_dropped = std::erase_if(guesses[move.to], is_broken) > 0 || has_dropped;
        }
      }
    }
  }

  void require_bounds(std::size_t phase) {
    const Dfa sources = going_on(phase);
    for (const HeapGame::Step& step : game_.phases[phase].steps) {
      const auto can_be_less = [&](Expr a, Expr b) {
        Expr breach = simplifier_.all_of({step.rule.guard, simplifier_.make(Kind::Less, {a, b})});
        return !automata_.both(sources, encoder_.of_some(step.rule.parameters, breach)).is_empty();
      };
      Exprs old_sum{formulas_.number(0), formulas_.number(0)};
      Exprs new_sum = old_sum;
      for (const Heap& heap : game_.heaps) {
        if (!step.rule.changes.contains(heap.variable)) continue;
        Expr before = old_sum.emplace_back(on_track(simplifier_, heap, heap.variable));
        Expr now = new_sum.emplace_back(on_track(simplifier_, heap, step.rule.changes.at(heap.variable)));
        if (can_be_less(now, formulas_.number(0))) throw BrokenBound{heap.variable, true};
        if (heap.bound == Heap::Bound::Kept && can_be_less(formulas_.number(heap.top), now))
          throw BrokenBound{heap.variable, false};
        if (heap.bound == Heap::Bound::Own && can_be_less(before, now))
          throw BrokenBound{heap.variable, false};
      }
      const auto sharing = std::ranges::find(game_.heaps, Heap::Bound::Shared, &Heap::bound);
      if (sharing != game_.heaps.end() &&
          can_be_less(simplifier_.make(Kind::Add, old_sum), simplifier_.make(Kind::Add, new_sum)))
        throw BrokenBound{sharing->variable, false};
    }
  }

  // The positions in which an agent cannot move, effects disagree, or the game ends without one winner.
  Dfa faults_of(std::size_t number) {
    const HeapGame::Phase& phase = game_.phases[number];
    const Arena::Phase& own = arena_.phases[number];
    Dfa can_move = Automata::truth(false);
    Dfa faults =
        automata_.without(own.terminal, automata_.just_one(own.mover_wins, encoder_.of(phase.other_wins)));
    for (const HeapGame::Step& step : phase.steps) {
      can_move = automata_.either(can_move, encoder_.of_some(step.rule.parameters, step.rule.guard));
      const Dfa clashes =
          encoder_.of_some(step.rule.parameters, simplifier_.all_of({step.rule.guard, step.rule.clash}));
      if (!clashes.is_empty()) faults = automata_.either(faults, automata_.without(clashes, own.terminal));
    }
    if (game_.is_one_of_several) faults = automata_.either(faults, automata_.both(own.terminal, can_move));
    const Dfa is_playable =
        automata_.either(own.terminal, automata_.both(can_move, encoder_.of(phase.can_wait)));
    return automata_.both(own.domain, automata_.either(faults, automata_.negation(is_playable)));
  }

  // Faults do no harm where play never comes. They leave the domain, and so does all that leads to them.
  void leave_out_faults() {
    constexpr int most_rounds = 6;
    std::vector<Dfa> gone;
    for (std::size_t phase = 0; phase < game_.phases.size(); ++phase) gone.push_back(faults_of(phase));
    for (int round = 0; !std::ranges::all_of(gone, &Dfa::is_empty); ++round) {
      for (std::size_t phase = 0; phase < gone.size(); ++phase)
        arena_.phases[phase].domain = automata_.without(arena_.phases[phase].domain, gone[phase]);
      if (round == most_rounds || !has_the_start(arena_.phases[0].domain))
        throw NoPattern("play may come to a draw, or to a fault of the rules");
      std::vector<Dfa> sources(gone.size(), Automata::truth(false));
      for (std::size_t phase = 0; phase < gone.size(); ++phase) {
        for (const Arena::Move& move : arena_.phases[phase].moves)
          sources[phase] = automata_.either(sources[phase], leading_into(automata_, move, gone[move.to]));
        sources[phase] = automata_.both(sources[phase], going_on(phase));
      }
      gone = std::move(sources);
    }
  }

  const HeapGame& game_;
  Modeller& modeller_;
  Formulas& formulas_;
  const Automata& automata_;
  Simplifier simplifier_;
  Encoder encoder_;
  std::optional<Dfa> starts_;
  Arena arena_;
};

}  // namespace

Tracks Arena::tracks() const {
  Tracks all(tops.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Arena arena_of(const HeapGame& game, Modeller& modeller, const Automata& automata) {
  return ArenaBuilder(game, modeller, automata).run();
}

Arena with_a_nim_heap(Arena arena, const Automata& automata) {
  const auto heap = static_cast<Track>(arena.tops.size());
  arena.tops.emplace_back();
  Arena::Phase& phase = arena.phases.at(0);
  for (Arena::Move& move : phase.moves) move.relation = automata.without(move.relation, phase.terminal);
  phase.moves.push_back({{heap}, 0, false, automata.linear({{after(heap), 1}, {heap, -1}}, 1, true)});
  phase.domain = automata.both(phase.domain, automata.all_numbers({heap}));
  phase.terminal = automata.both(phase.terminal, automata.equal_to(heap, 0));
  return arena;
}

Dfa moved(const Automata& automata, const Tracks& changed, const Dfa& positions) {
  std::map<Track, Track> names;
  for (const Track track : changed) names[track] = after(track);
  return automata.renamed(positions, names);
}

Dfa leading_into(const Automata& automata, const Arena::Move& move, const Dfa& targets) {
  Tracks hidden;
  std::ranges::transform(move.changed, std::back_inserter(hidden), after);
  return automata.exists(hidden, automata.both(move.relation, moved(automata, move.changed, targets)));
}

Encoder encoder_for(const HeapGame& game, Formulas& formulas, const Automata& automata) {
  Encoder encoder(formulas, automata);
  for (const Heap& heap : game.heaps) encoder.place(heap.variable, heap.placing);
  return encoder;
}

Expr relation_of(const HeapGame& game, const MoveRule& rule, Formulas& formulas, Encoder& encoder,
                 Tracks& changed) {
  Exprs parts = conjuncts_of(rule.guard);
  for (const Heap& heap : game.heaps) {
    if (!rule.changes.contains(heap.variable)) continue;
    Expr next = formulas.fresh_index(Sort::Number, "next", {});
    encoder.place(next,
                  {after(changed.emplace_back(heap.placing.track)), heap.placing.sign, heap.placing.origin});
    parts.push_back(formulas.make(Kind::Equal, {next, rule.changes.at(heap.variable)}));
  }
  return formulas.chain(Kind::And, parts);
}

Expr start_formula(const HeapGame& game, Modeller& modeller) {
  Simplifier simplifier(modeller.reader().formulas());
  Exprs parts{modeller.unknowns().value().assumed};
  for (const Heap& heap : game.heaps)
    parts.push_back(simplifier.make(Kind::Equal, {heap.variable, modeller.first_value(heap.variable)}));
  return simplifier.all_of(parts);
}

Dfa starts_of(const HeapGame& game, Modeller& modeller, Encoder& encoder) {
  Simplifier simplifier(modeller.reader().formulas());
  const Unknowns& unknowns = modeller.unknowns().value();
  for (const Heap& heap : game.heaps) {
    Expr first = modeller.first_value(heap.variable);
    Expr is_below = simplifier.all_of(
        {unknowns.assumed,
         simplifier.make(Kind::Less, {on_track(simplifier, heap, first), simplifier.formulas().number(0)})});
    if (!encoder.of_some(is_below->free, is_below).is_empty())
      throw NoPattern("the assumptions allow a negative heap");
  }
  Expr start = start_formula(game, modeller);
  return encoder.of_some(start->free, start);
}

}  // namespace gdlz::patterns
