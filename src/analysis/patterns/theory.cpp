#include "gdlz/analysis/patterns/theory.hpp"

#include <cmath>

#include "counters.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "theories.hpp"

namespace gdlz::patterns {

namespace {

constexpr double seconds_for_the_rules = 1;

std::optional<Impartial> impartial_form(TurnReader& reader, const Model& model, View state) {
  Relaxation none(model.formulas(), {});
  return as_impartial(reader, model, state, none);
}

std::unique_ptr<Theory> theory_of(Modeller& modeller, bool with_grundy, const Budget& budget) {
  const Model& model = modeller.model();
  const RuleSet& rules = *model.rules();
  const View start = modeller.start();
  if (modeller.guess_heaps(0).empty()) {
    const std::optional<Impartial> game = impartial_form(modeller.reader(), model, start);
    if (!game || !game->last_mover_wins)
      throw NoPattern("the game has no heaps, and is not impartial with a win for the last move");
    std::unique_ptr<Theory> theory = theory_of_pieces(modeller.reader(), *game, model, start, budget);
    theory->prizes = prizes_of(modeller.reader(), rules, game->markers);
    theory->wins_only_at_end = game->wins_only_at_end;
    return theory;
  }
  try {
    return theory_of_sum(modeller, with_grundy, rules, budget);
  } catch (const std::runtime_error&) {
    budget.check_time();
  }
  return theory_of_whole(modeller, rules, budget);
}

// Without a list of all that is legal.
bool is_legal(Modeller& modeller, View state, Agent agent, const Action& action) {
  Formulas& formulas = modeller.reader().formulas();
  Exprs operands{formulas.name(agent)};
  for (const Integer& argument : action.arguments) operands.push_back(formulas.number(argument));
  return Evaluator(modeller.model(), {state})
      .truth(modeller.reader().analysis().without_heads(formulas.make(Kind::Legal, operands, action.symbol)));
}

// The proof is about the rules as automata. A few moves on the real engine guard the way there.
void confirm(Theory& theory, Modeller& modeller) try {
  constexpr std::size_t moves = 3;
  const Model& model = modeller.model();
  const Impatience impatience;
  Random random(0);
  Path path(model, modeller.start());
  const auto require = [&](bool agrees) {
    if (!agrees)
      throw std::logic_error("play does not confirm the pattern, after the moves '" + path.text() + "'");
  };
  require(theory.covers(path.last_state()));
  const Agent winner = theory.winner(path.last_state());
  while (!path.complete() && path.length() < moves) {
    const View state = path.last_state();
    Move move = model.layout().blank_move();
    for (const Agent agent : {0U, 1U}) {
      const bool is_winning = agent == winner && agent == theory.mover(state);
      ActionSet actions = is_winning ? ActionSet() : model.legal_actions(state, agent);
      for (const Action& action : is_winning ? theory.winning_moves(state, 1) : std::vector<Action>())
        actions.insert(action);
      require(!actions.empty() && is_legal(modeller, state, agent, actions.at(0)));
      model.layout().set_action(move, agent, actions.sample(random));
    }
    path.play(move);
    require(theory.covers(path.last_state()) && theory.winner(path.last_state()) == winner);
  }
  require(!path.complete() || model.winners(path.last_state()) == std::vector{winner});
} catch (const LimitReached&) {
  return;  // the loser's actions are too many to list
}

// As far as this rank's states show.
bool is_under_normal_play(const GameGraph& graph) {
  const Model& model = graph.model();
  TurnReader reader(model.formulas(), *model.rules(), {.timeout = seconds_for_the_rules});
  const View root = graph.prefix().last_state();
  // In a terminal state no move may be left that shows the turns.
  const std::optional<Impartial> game =
      impartial_form(reader, model, model.terminal(root) ? View(model.initial()) : root);
  if (!game || !game->mover_in(model, root)) return false;
  for (StateId id = 0; id < graph.size(); ++id) {
    if (!graph.terminal(id)) continue;
    const State state = graph.state(id);
    if (model.winners(state) != std::vector{1 - game->mover_in(model, state).value()}) return false;
  }
  return true;
}

}  // namespace

Found find_theory(const Model& model, View start, bool with_grundy, double seconds, const Budget& budget) {
  const Budget own = limited_to(budget, seconds);
  try {
    if (model.rules() == nullptr) throw NoPattern("patterns are for games in GDLZ");
    const auto find = [&](const Model& game, View state) {
      Modeller modeller(game.formulas(), *game.rules(), game, state, own);
      std::unique_ptr<Theory> theory = theory_of(modeller, with_grundy, own);
      confirm(*theory, modeller);
      return theory;
    };
    std::unique_ptr<Theory> theory = theory_without_counters(model, start, find);
    return {theory ? std::move(theory) : find(model, start), ""};
  } catch (const LimitReached&) {
    budget.check_time();
    return {nullptr, "none was found within the limits"};
  } catch (const MemoryCapReached&) {
    return {nullptr, "none was found within the memory"};
  } catch (const std::runtime_error& obstacle) {
    // A fault of the rules too: the search will meet it, and give the moves that lead there.
    return {nullptr, obstacle.what()};
  }
}

double likely_transitions(const Model& model, View state) {
  double states = 2;
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot)
    states *= abs(model.layout().var(state, slot)).to_double() + 1;
  constexpr double beyond_search = 1e12;
  if (states > beyond_search) return states;
  double moves = 1;
  for (Agent agent = 0; agent < model.agents() && !model.terminal(state); ++agent)
    moves *= model.legal_actions(state, agent).size().to_double();
  const double by_props =
      std::pow(2.0, std::min(moves, static_cast<double>(model.signature().props.slots())));
  return std::max(states, by_props) * std::max(moves / 2, 1.0);
}

double seconds_for_a_pattern(const Model& model, View state, const Budget& budget) {
  constexpr double seconds_a_transition = 2e-8;
  constexpr double least = 0.5;
  constexpr double usual = 20;
  constexpr double share_of_a_limit = 0.85;
  const double most = budget.timeout ? (*budget.timeout - budget.clock.seconds()) * share_of_a_limit : usual;
  const double work = likely_transitions(model, state);
  // A game that looks small, and yet is asked about here, has proved to be large.
  return work <= few_transitions ? most : std::min(most, std::max(least, work * seconds_a_transition));
}

bool is_impartial(const Model& model, View state) try {
  if (model.rules() == nullptr || model.agents() != 2) return false;
  TurnReader reader(model.formulas(), *model.rules(), {.timeout = seconds_for_the_rules});
  const std::optional<Impartial> game = impartial_form(reader, model, state);
  return game && game->last_mover_wins;
} catch (const std::runtime_error&) {
  return false;
}

std::optional<Integer> grundy_by_search(const GameGraph& graph) try {
  if (graph.model().rules() == nullptr) return {};
  return graph.ranks().together([&]() -> std::optional<Integer> {
    if (graph.ranks().any(!is_under_normal_play(graph))) return {};
    return graph.grundy_value();
  });
} catch (const std::runtime_error&) {
  return {};
}

}  // namespace gdlz::patterns
