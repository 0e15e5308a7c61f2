#include "gdlz/kernel/model/trial.hpp"

#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

namespace {

constexpr double seconds_for_each_trial = 0.15;

void try_random_matches(const Model& model) {
  constexpr std::uint64_t matches = 4;
  constexpr std::uint64_t most_moves = 100'000;
  RowList start;
  start.push_back(model.initial());
  Random random(0);
  Tally tally(model.agents());
  const Budget brief{.timeout = seconds_for_each_trial};
  model.engine()->playouts(start, {matches, most_moves, &brief}, random, {&tally, 1});
}

// Breadth first, so a fault comes with a shortest way to it.
void try_nearest_states(const Model& model) {
  constexpr std::size_t most_moves = 20'000;
  const Budget brief{.timeout = seconds_for_each_trial};
  RowSet states;
  states.insert(model.initial());
  std::vector<std::pair<std::size_t, Move>> reached_from(1);
  std::vector<ActionSet> legal(model.agents());
  for (std::size_t number = 0, tried = 0; number < states.size(); ++number) {
    const State state = states[number].copy();
    try {
      require_playable(model, state);
      if (model.terminal(state)) continue;
      Integer moves = 1;
      for (Agent agent = 0; agent < model.agents(); ++agent) {
        model.legal(state, agent, legal[agent]);
        moves *= legal[agent].size();
      }
      if (moves + tried > most_moves) return;
      tried += moves.to_size();
      for_each_move(model.layout(), legal, [&](View move) {
        brief.check_time();
        if (states.insert(model.update(state, move)) == reached_from.size())
          reached_from.emplace_back(number, move.copy());
      });
    } catch (const Error& error) {
      std::vector<View> backwards;
      for (std::size_t at = number; at != 0; at = reached_from[at].first)
        backwards.emplace_back(reached_from[at].second);
      RowList moves;
      for (auto move = backwards.rbegin(); move != backwards.rend(); ++move) moves.push_back(*move);
      throw error.with_note({}, reached_by(model, moves));
    }
  }
}

}  // namespace

void require_playable(const Model& model, View state) {
  const bool is_over = model.terminal(state);
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    if (is_over) model.reward(state, agent);
    if (!is_over && model.legal_actions(state, agent).empty()) throw no_legal_action(model, state, agent);
  }
}

void try_out(const Model& model, Diagnostics& warnings) {
  for (Agent agent = 0; model.rules() != nullptr && agent < model.agents(); ++agent) {
    if (model.terminal(model.initial())) {
      model.reward(model.initial(), agent);
    } else {
      model.legal_actions(model.initial(), agent);
    }
  }
  for (const auto trial : {try_nearest_states, try_random_matches}) {
    try {
      trial(model);
    } catch (const Error& error) {
      warnings.insert(warnings.end(), error.diagnostics().begin(), error.diagnostics().end())->severity =
          Severity::Warning;
      return;
    } catch (const LimitReached&) {
      continue;
    }
  }
}

}  // namespace gdlz
