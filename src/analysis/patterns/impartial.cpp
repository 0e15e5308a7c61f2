#include "impartial.hpp"

namespace gdlz::patterns {

namespace {

// Equal but for the names of bound indices.
bool is_alike(Expr a, Expr b, std::map<Expr, Expr>& bound) {
  if (a == b && a->free.empty()) return true;
  if (a->is(Kind::Index)) return b == (bound.contains(a) ? bound[a] : a);
  if (a->kind != b->kind || a->symbol != b->symbol || a->value != b->value ||
      a->operands.size() != b->operands.size())
    return false;
  for (std::size_t i = 0; i < a->bound().size(); ++i) bound[(*a)[i]] = (*b)[i];
  return std::ranges::equal(a->operands, b->operands, [&](Expr x, Expr y) { return is_alike(x, y, bound); });
}

bool is_alike(Expr a, Expr b) {
  std::map<Expr, Expr> bound;
  return is_alike(a, b, bound);
}

bool have_same_moves(const Turn& a, const Turn& b) {
  const auto same_change = [](const auto& x, const auto& y) {
    return x.first == y.first && is_alike(x.second, y.second);
  };
  return is_alike(a.terminal, b.terminal) &&
         std::ranges::equal(a.moves, b.moves, [&](const MoveRule& x, const MoveRule& y) {
           return x.symbol == y.symbol && x.arguments == y.arguments && is_alike(x.guard, y.guard) &&
                  is_alike(x.clash, y.clash) && std::ranges::equal(x.changes, y.changes, same_change);
         });
}

// Takes the effects on the markers out of the moves, and gives the markers that they all lead to.
std::optional<Assignment> take_markers(Turn& turn) {
  std::optional<Assignment> after;
  for (MoveRule& move : turn.moves) {
    Assignment own = turn.fixed;
    for (auto& [marker, value] : own) {
      if (const auto change = move.changes.extract(marker)) value = change.mapped();
      if (value->has(uses::play) || !value->free.empty()) return {};
    }
    if (after.value_or(own) != own) return {};
    after = own;
  }
  return after;
}

std::optional<Impartial> with_markers(TurnReader& reader, const Assignment& markers, Relaxation& relaxation) {
  Turn first = reader.read(markers, relaxation);
  const std::optional<Assignment> other = take_markers(first);
  if (!other) return {};
  Turn second = reader.read(*other, relaxation);
  if (second.mover == first.mover || take_markers(second) != markers || !have_same_moves(first, second))
    return {};
  Impartial game{.turn = first, .last_mover_wins = true, .wins_only_at_end = true};
  for (const Turn* turn : {&first, &second}) {
    if (!turn->can_wait->is(Kind::True)) return {};
    game.markers.at(turn->mover) = turn->fixed;
    for (const Agent agent : {0U, 1U}) {
      game.last_mover_wins =
          game.last_mover_wins && reader.at_the_end(turn->fixed, reader.analysis().wins[agent]) ==
                                      reader.formulas().truth(agent != turn->mover);
      game.wins_only_at_end = game.wins_only_at_end &&
                              (turn->wins[agent]->is(Kind::False) || turn->wins[agent] == turn->terminal);
    }
  }
  return game;
}

}  // namespace

bool holds_in(const Assignment& values, const Model& model, View state) {
  return std::ranges::all_of(values, [&](const auto& entry) {
    const auto [slot, value] = entry;
    return slot->is(Kind::Prop) ? Layout::prop(state, slot->symbol) == value->is(Kind::True)
                                : model.layout().var(state, slot->symbol) == value->value;
  });
}

std::optional<Agent> Impartial::mover_in(const Model& model, View state) const {
  for (const Agent agent : {0U, 1U}) {
    if (holds_in(markers.at(agent), model, state)) return agent;
  }
  return {};
}

std::optional<Impartial> as_impartial(TurnReader& reader, const Model& model, View state,
                                      Relaxation& relaxation) {
  for (const Slots& markers : reader.markers_of_the_turn(model, state)) {
    try {
      if (auto game = with_markers(reader, reader.values_in(model, state, markers), relaxation)) return game;
    } catch (const NoPattern&) {
      continue;
    }
  }
  return {};
}

Prizes prizes_of(TurnReader& reader, const RuleSet& rules, std::span<const Assignment> turns) {
  if (!rules.defines(Kind::Reward)) return {{{0, 100}, {0, 100}}};
  Prizes prizes;
  for (const Agent agent : {0U, 1U}) {
    std::map<Expr, Expr> by_outcome;
    for (const Assignment& fixed : turns) {
      Expr wins = reader.at_the_end(fixed, reader.analysis().wins[agent]);
      Expr reward = reader.at_the_end(fixed, reader.analysis().rewards[agent]);
      if (wins->has(uses::play) || !reward->is_constant() ||
          by_outcome.try_emplace(wins, reward).first->second != reward)
        throw NoPattern("the rewards do not follow from who wins");
      prizes.at(agent).at(wins->is(Kind::True) ? 1 : 0) = reward->value;
    }
    if (by_outcome.size() != 2 || prizes.at(agent)[0] >= prizes.at(agent)[1])
      throw NoPattern("a win is not worth more than a loss");
  }
  return prizes;
}

}  // namespace gdlz::patterns
