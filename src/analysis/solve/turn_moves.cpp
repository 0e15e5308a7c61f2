#include "turn_moves.hpp"

#include <list>
#include <numeric>

#include "gdlz/analysis/solve/alpha_beta.hpp"

namespace gdlz {

TurnMoves::TurnMoves(const Path& path) try : model(path.model()) {
  constexpr int most_moves = 100'000;
  std::vector<ActionSet> legal;
  Move waiting = model.layout().blank_move();
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const ActionSet& own = legal.emplace_back(model.legal_actions(path.last_state(), agent));
    if (own.empty()) throw no_legal_action(model, path.last_state(), agent);
    if (own.size() > 1 && agent != mover && legal[mover].size() > 1)
      throw Unsuited("the agents do not take turns");
    if (own.size() > most_moves) throw Unsuited("a position has too many moves");
    if (own.size() > 1) mover = agent;
    model.layout().set_action(waiting, agent, own.at(0));
  }
  std::vector<Action> actions = legal[mover].members();
  std::sort(actions.begin(), actions.end());
  for (const Action& action : actions) model.layout().set_action(moves.emplace_back(waiting), mover, action);
} catch (const Error& error) {
  throw path.locate(error);
}

std::vector<ActionSet> TurnMoves::actions_in(const std::vector<std::size_t>& numbers) const {
  std::vector<ActionSet> actions(model.agents());
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    if (agent != mover) actions[agent].insert(model.action_of(moves[0], agent));
  }
  for (const std::size_t number : numbers) actions[mover].insert(model.action_of(moves[number], mover));
  return actions;
}

Path followed_by(Path path, View move) {
  try {
    path.play(move);
  } catch (const Error& error) {
    throw path.locate(error);
  }
  return path;
}

Keepers find_keepers(
    std::size_t moves, std::uint64_t extra, const std::function<std::uint64_t()>& work,
    const std::function<std::optional<bool>(std::size_t number, std::uint64_t effort)>& keeps) {
  constexpr std::uint64_t growth = 8;
  constexpr std::uint64_t most_effort = std::uint64_t{1} << 50U;
  std::list<std::size_t> open(moves);
  std::iota(open.begin(), open.end(), std::size_t{0});
  Keepers found;
  std::uint64_t last = std::numeric_limits<std::uint64_t>::max();
  try {
    for (std::uint64_t effort = growth; !open.empty() && work() < last;
         effort = std::min(most_effort, effort * growth)) {
      for (auto move = open.begin(); move != open.end() && work() < last;) {
        const std::optional<bool> result = keeps(*move, std::min(effort, last - work()));
        if (result == true) {
          found.numbers.push_back(*move);
          last = std::min(last, work() + extra);
        }
        move = result ? open.erase(move) : std::next(move);
      }
    }
  } catch (const LimitReached&) {
    if (found.numbers.empty()) throw;
  }
  std::ranges::sort(found.numbers);
  found.are_all = open.empty();
  return found;
}

}  // namespace gdlz
