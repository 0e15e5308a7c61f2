#include "heap_game.hpp"

#include "gdlz/kernel/base/components.hpp"

namespace gdlz::patterns {

namespace {

// `a + b = 0` says of heaps that each is empty, and so does `max(a, b) = 0`.
Exprs conditions_of_the_end(Simplifier& simplifier, Expr terminal, const std::vector<Heap>& heaps) {
  Formulas& formulas = simplifier.formulas();
  Expr zero = formulas.number(0);
  Exprs conditions;
  for (Expr part : conjuncts_of(terminal)) {
    Exprs empty;
    const std::function<bool(Expr)> add = [&](Expr term) {
      if (term->is(Kind::Add) || term->is(Kind::Max)) return std::ranges::all_of(term->operands, add);
      empty.push_back(simplifier.make(Kind::Equal, {term, zero}));
      const auto heap = std::ranges::find(heaps, term, &Heap::variable);
      return heap != heaps.end() && heap->placing.sign > 0 && heap->placing.origin == 0;
    };
    const bool says_none = part->is_comparison() && !part->is(Kind::NotEqual) &&
                           part->last() == formulas.number(part->is(Kind::Less) ? 1 : 0);
    if (!says_none || !add((*part)[0])) empty = {part};
    conditions.insert(conditions.end(), empty.begin(), empty.end());
  }
  return conditions;
}

Exprs expressions_of(const MoveRule& move) {
  Exprs all{move.guard, move.clash};
  for (const auto& [target, value] : move.changes) all.insert(all.end(), {target, value});
  return all;
}

}  // namespace

// The cases of a move, by the values that it gives the controls.
std::vector<std::pair<MoveRule, Assignment>> Modeller::by_next_phase(const MoveRule& rule,
                                                                     const Assignment& fixed) {
  constexpr int few_values = 8;
  const auto change =
      std::ranges::find_if(rule.changes, [&](const auto& entry) { return controls_.contains(entry.first); });
  if (change == rule.changes.end()) return {{rule, fixed}};
  const auto [control, term] = *change;
  IntegerSet values({0, 1});
  if (control->is(Kind::Variable)) {
    Assumptions bounds;
    OpenIndices open;
    for (Expr parameter : rule.parameters) open.push_back({parameter});
    if (!tighten(bounds, open, rule.guard)) return {};
    for (const auto& [parameter, candidates] : open) bounds.particular[parameter] = candidates.hull();
    values = IntegerSet(range_of(bounds, term));
    if (!values.finite() || values.size() > few_values || term->has(uses::fault))
      throw NoPattern("a small variable may take many values");
  }
  std::vector<std::pair<MoveRule, Assignment>> cases;
  for (const Integer& value : values.members()) {
    Assignment next = fixed;
    next[control] = control->is(Kind::Prop) ? formulas_.truth(value == 1) : formulas_.number(value);
    MoveRule rest = rule;
    rest.changes.erase(control);
    rest.guard =
        simplifier_.all_of({rule.guard, simplifier_.make(control->is(Kind::Prop) ? Kind::Iff : Kind::Equal,
                                                         {term, next[control]})});
    if (!rest.guard->is(Kind::False)) std::ranges::move(by_next_phase(rest, next), std::back_inserter(cases));
    if (cases.size() > std::size_t{few_values} * few_values) throw NoPattern("the game has too many phases");
  }
  return cases;
}

HeapGame Modeller::as_a_whole(const std::vector<Heap>& heaps) {
  constexpr std::size_t most_phases = 64;
  HeapGame game{heaps};
  Relaxation relaxation = relaxation_for(heaps);
  std::vector<Assignment> found{reader_.values_in(model_, start_, controls_)};
  for (const auto& [control, value] : found[0]) {
    if (control->is(Kind::Variable) && first_value(control) != value)
      throw NoPattern("the first phase depends on a param");
  }
  while (game.phases.size() < found.size()) {
    const Turn turn = reader_.read(found[game.phases.size()], relaxation);
    HeapGame::Phase phase{
        turn.fixed,   turn.mover, turn.terminal, turn.wins[turn.mover], turn.wins[1 - turn.mover],
        turn.can_wait};
    for (const MoveRule& move : turn.moves) {
      for (const auto& [rule, next] : by_next_phase(move, turn.fixed)) {
        phase.steps.push_back(
            {rule, static_cast<std::size_t>(std::ranges::find(found, next) - found.begin())});
        if (phase.steps.back().to == found.size()) found.push_back(next);
        if (found.size() > most_phases) throw NoPattern("the game has too many phases");
      }
    }
    game.phases.push_back(std::move(phase));
  }
  for (HeapGame::Phase& phase : game.phases) {
    for (HeapGame::Step& step : phase.steps) step.keeps_turn = game.phases[step.to].mover == phase.mover;
  }
  return game;
}

std::vector<HeapGame> Modeller::as_parts(const std::vector<Heap>& heaps, const Impartial& game) {
  if (controls_.size() != game.markers[0].size() ||
      std::ranges::any_of(controls_, [&](Expr control) { return !game.markers[0].contains(control); }))
    return {};
  const Exprs ending = conditions_of_the_end(simplifier_, game.turn.terminal, heaps);
  std::map<Expr, std::uint32_t> numbers;
  for (const Heap& heap : heaps) numbers[heap.variable] = static_cast<std::uint32_t>(heap.placing.track);
  Edges edges;
  // One of the heaps that these read or change, to which all the others are joined.
  const auto join = [&](const Exprs& expressions) {
    Slots slots;
    for (Expr expression : expressions) slots.merge(reader_.slots_in(expression));
    const std::uint32_t first = slots.empty() ? 0 : numbers.at(*slots.begin());
    for (Expr slot : slots) edges.insert(edges.end(), {{first, numbers.at(slot)}, {numbers.at(slot), first}});
    return first;
  };
  std::vector<std::uint32_t> of_ending;
  std::vector<std::uint32_t> of_move;
  for (Expr condition : ending) of_ending.push_back(join({condition}));
  for (const MoveRule& move : game.turn.moves) of_move.push_back(join(expressions_of(move)));
  const std::vector<std::uint32_t> part_of = components_of(heaps.size(), edges);

  Expr yes = formulas_.truth(true);
  std::vector<HeapGame> parts(std::ranges::max(part_of) + 1,
                              {{}, {{{}, 0, yes, formulas_.truth(false), yes, yes}}});
  for (std::size_t i = 0; i < heaps.size(); ++i) {
    HeapGame& part = parts[part_of[i]];
    part.heaps.push_back(heaps[i]);
    part.heaps.back().placing.track = static_cast<Track>(part.heaps.size() - 1);
    part.is_one_of_several = parts.size() > 1;
  }
  for (std::size_t i = 0; i < ending.size(); ++i) {
    Expr& terminal = parts[part_of[of_ending[i]]].phases[0].terminal;
    terminal = simplifier_.all_of({terminal, ending[i]});
  }
  for (std::size_t i = 0; i < of_move.size(); ++i)
    parts[part_of[of_move[i]]].phases[0].steps.push_back({game.turn.moves[i]});
  return parts;
}

}  // namespace gdlz::patterns
