#include "gdlz/kernel/model/trial.hpp"

#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

namespace {

Move random_move(const Model& model, View state, Random& random) {
  Move move = model.layout().blank_move();
  for (Agent agent = 0; agent < model.agents(); ++agent)
    model.layout().set_action(move, agent, model.legal_actions(state, agent).sample(random));
  return move;
}

void try_random_matches(const Path& start, const Budget& brief, std::uint64_t matches) {
  constexpr std::uint64_t most_moves = 100'000;
  const Model& model = start.model();
  Random random(0);
  Path path = start;
  try {
    for (std::uint64_t match = 0; match < matches; ++match) {
      path.truncate(start.length());
      for (require_playable(model, path.last_state()); !path.complete() && path.length() < most_moves;
           require_playable(model, path.last_state())) {
        brief.check_time();
        path.play(random_move(model, path.last_state(), random));
      }
    }
  } catch (const Error& error) {
    throw path.locate(error);
  }
}

// Breadth first, so a fault comes with a shortest way to it.
void try_nearest_states(const Path& start, const Budget& brief) {
  constexpr std::size_t most_moves = 20'000;
  const Model& model = start.model();
  RowSet states;
  states.insert(start.last_state());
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
      std::vector<std::size_t> backwards;
      for (std::size_t at = number; at != 0; at = reached_from[at].first) backwards.push_back(at);
      Path path = start;
      for (auto at = backwards.rbegin(); at != backwards.rend(); ++at)
        path.append(reached_from[*at].second, states[*at]);
      throw path.locate(error);
    }
  }
}

// A fault beyond the end of a path, with the moves that lead to it. Each of the two trials gets `seconds`.
std::optional<Error> fault_after(const Path& start, double seconds, std::uint64_t matches) {
  for (const bool nearest : {true, false}) {
    const Budget brief{.timeout = seconds};
    try {
      nearest ? try_nearest_states(start, brief) : try_random_matches(start, brief, matches);
    } catch (const Error& error) {
      return error;
    } catch (const LimitReached&) {
      continue;
    }
  }
  return {};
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
  constexpr double seconds = 0.15;
  constexpr std::uint64_t matches = 4;
  if (const std::optional<Error> fault = fault_after(Path(model), seconds, matches))
    warnings.insert(warnings.end(), fault->diagnostics().begin(), fault->diagnostics().end())->severity =
        Severity::Warning;
}

Error traced(const Error& fault, const Path& start) {
  constexpr double seconds = 2;
  return fault_after(start, seconds, std::numeric_limits<std::uint64_t>::max()).value_or(fault);
}

RowList sample_states(const Model& model, View start) {
  constexpr std::size_t wanted = 400;
  constexpr std::size_t most_moves = 100;
  const Impatience impatience;
  Random random(0);
  RowList sample;
  while (sample.size() < wanted) {
    Path path(model, start);
    try {
      while (path.length() < most_moves && !path.complete()) {
        require_playable(model, path.last_state());
        path.play(random_move(model, path.last_state(), random));
      }
    } catch (const std::runtime_error&) {
      for (std::size_t stage = 0; stage < path.length(); ++stage) sample.push_back(path.state(stage));
      break;
    }
    for (std::size_t stage = 0; stage <= path.length(); ++stage) sample.push_back(path.state(stage));
  }
  return sample;
}

}  // namespace gdlz
