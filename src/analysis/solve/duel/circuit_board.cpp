#include "circuit_board.hpp"

#include "gdlz/kernel/circuit/source.hpp"

namespace gdlz::duel {

CircuitBoard::CircuitBoard(const Model& game, const Circuit& rules, Outcomes& met,
                           native::Processor processor, const Budget& budget)
    : model(game),
      circuit(rules),
      outcomes(met),
      turns(turns_of(rules)),
      plane_words(native::plane_bytes(processor) / sizeof(Bits)) {
  constexpr std::size_t most_symmetries = 16;
  const std::vector<Symmetry> found = find_symmetries(circuit, most_symmetries, budget);
  width = words_for(circuit.next.size());
  symmetries = found.size();
  std::array<Triumph, 2> triumphs;
  for (Agent agent = 0; agent < model.agents(); ++agent) triumphs.at(agent) = triumph_of(agent);
  for (const Turn& turn : turns) legal_words = std::max(legal_words, words_for(turn.choices.size()));
  for (std::size_t i = 0; i < turns.size(); ++i) {
    budget.check_time();
    lookaheads.emplace_back(circuit, turns[i], turns[(i + 1) % turns.size()], found, triumphs, processor);
    Row& own = first_agents.emplace_back(legal_words, 0);
    for (std::size_t choice = 0; choice < turns[i].first_agents; ++choice)
      own[choice / word_bits] |= bit_of(choice);
  }
}

Triumph CircuitBoard::triumph_of(Agent winner) {
  if (!outcomes.range()) return {};
  const RewardRange& rewards = *outcomes.range();
  Triumph triumph;
  Outcome& outcome = triumphant.at(winner);
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    outcome.rewards.push_back(agent == winner ? rewards.most : rewards.least);
    const std::size_t before = triumph.size();
    for (const Circuit::Goal& goal : circuit.goals[agent])
      triumph.push_back(Integer::parse(goal.value) == outcome.rewards.back());
    if (std::count(triumph.begin() + static_cast<std::ptrdiff_t>(before), triumph.end(), true) != 1)
      return {};
  }
  const bool wins = circuit.wins.empty() ? rewards.most == 100 : circuit.wins[winner] != low;
  if (circuit.wins.empty() && rewards.least == 100) return {};
  if (wins) outcome.winners = {winner};
  for (Agent agent = 0; agent < circuit.wins.size(); ++agent) triumph.push_back(wins && agent == winner);
  return triumph;
}

std::unique_ptr<Board> circuit_board(const Model& model, Outcomes& outcomes, const AlphaBetaOptions& options,
                                     const Budget& budget) {
  const Circuit* circuit = options.processor ? circuit::circuit_of(model) : nullptr;
  if (circuit == nullptr || circuit->next.empty() || circuit->network.wires() > options.most_wires) return {};
  return std::make_unique<CircuitBoard>(model, *circuit, outcomes, *options.processor, budget);
}

}  // namespace gdlz::duel
