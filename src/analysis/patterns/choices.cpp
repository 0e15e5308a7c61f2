#include "choices.hpp"

namespace gdlz::patterns {

Choices::Choices(const HeapGame& game, const MoveRule& rule, Formulas& formulas, const Automata& automata,
                 const Dfa& targets)
    : rule_(rule), automata_(automata) {
  Encoder encoder = encoder_for(game, formulas, automata);
  Arena::Move move;
  Expr relation = relation_of(game, rule, formulas, encoder, move.changed);
  std::map<Expr, Placing> placed;
  const std::function<void(std::span<const Expr>)> place = [&](std::span<const Expr> open) {
    if (open.empty()) {
      move.relation = encoder.of(relation);
      for (const auto& entry : placed)
        move.relation = automata.both(move.relation, automata.all_numbers({entry.second.track}));
      return cases_.push_back({placed, leading_into(automata, move, targets)});
    }
    for (const Placing& placing : encoder.placings_for(open[0], open, relation)) {
      encoder.place(open[0], placed[open[0]] = placing);
      place(open.subspan(1));
    }
  };
  place(rule.parameters);
}

void Choices::add(const Values& position, std::size_t most, std::vector<Action>& actions) const {
  for (const auto& [parameters, automaton] : cases_) {
    if (actions.size() >= most) return;
    for (const Values& values : automata_.solutions(automaton, position, most - actions.size())) {
      Action& action = actions.emplace_back(Action{rule_.symbol, {}});
      for (Expr argument : rule_.arguments)
        action.arguments.push_back(argument->is_constant() ? argument->value
                                                           : parameters.at(argument).value_at(
                                                                 values.at(parameters.at(argument).track)));
    }
  }
}

}  // namespace gdlz::patterns
