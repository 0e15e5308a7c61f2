#include "strays.hpp"

#include "gdlz/kernel/model/path.hpp"

namespace gdlz::circuit {
namespace {

Move drawn_move(const Model& model, const Circuit& circuit, const Stray& stray) {
  Move move = model.layout().blank_move();
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const ActionSet legal = model.legal_actions(stray.state, agent);
    std::size_t passed = 0;
    const auto drawn = std::ranges::find_if(circuit.choices[agent], [&](const Circuit::Choice& choice) {
      return legal.contains(choice.whole()) && passed++ == stray.ranks[agent];
    });
    if (drawn == circuit.choices[agent].end()) throw std::logic_error("a lane drew a move that is not legal");
    model.layout().set_action(move, agent, drawn->whole());
  }
  return move;
}

bool leads_to(const Model& model, View state, View move, View next) try {
  return View(model.update(state, move)) == next;
} catch (const Error&) {
  return false;
}

Path path_through(const Model& model, const RowList& states) {
  Path path(model, states[0]);
  std::vector<ActionSet> legal(model.agents());
  for (std::size_t stage = 0; stage + 1 < states.size(); ++stage) {
    for (Agent agent = 0; agent < model.agents(); ++agent) model.legal(states[stage], agent, legal[agent]);
    for_each_move(model.layout(), legal, [&](View move) {
      if (path.length() == stage && leads_to(model, states[stage], move, states[stage + 1]))
        path.append(move, states[stage + 1]);
    });
  }
  return path;
}

Move random_move(const Model& model, View state, Random& random) {
  Move move = model.layout().blank_move();
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const ActionSet legal = model.legal_actions(state, agent);
    if (legal.empty()) throw no_legal_action(model, state, agent);
    model.layout().set_action(move, agent, legal.sample(random));
  }
  return move;
}

}  // namespace

void finish_stray(const Model& model, const Circuit& circuit, Engine& exact, const Stray& stray,
                  const PlayoutOptions& options, Random& random, Tally& tally) {
  const bool has_drawn = !stray.ranks.empty();
  RowList from;
  from.push_back(has_drawn ? model.update(stray.state, drawn_move(model, circuit, stray)) : stray.state);
  exact.playouts(from, {1, options.max_steps - stray.steps - (has_drawn ? 1 : 0), options.budget}, random,
                 {&tally, 1});
}

void finish_recorded_stray(const Model& model, const Circuit& circuit, const Stray& stray,
                           const PlayoutOptions& options, Random& random, LaneRecord& record) {
  RowList& states = record.states;
  std::optional<Move> move;
  try {
    if (!stray.ranks.empty()) move = drawn_move(model, circuit, stray);
    for (State state = stray.state;; move.reset()) {
      if (model.terminal(state)) record.rewards = model.rewards(state);
      if (!record.rewards.empty() || states.size() > options.max_steps) return;
      if (!move) move = random_move(model, state, random);
      state = model.update(state, *move);
      states.push_back(state);
    }
  } catch (const Error& error) {
    Path path = path_through(model, states);
    if (move) path.append(*move, states[states.size() - 1]);
    throw path.locate(error);
  }
}

}  // namespace gdlz::circuit
