#include "whole_answers.hpp"

#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

Answer by_search(const Path& path, const SearchOptions& options, Wanted wanted, const Sharing& sharing) {
  const Solution solution(
      path, options, wanted == Wanted::Line ? Solution::Lengths::Exact : Solution::Lengths::Rough, sharing);
  Answer answer{.grundy = patterns::grundy_by_search(solution.graph()),
                .states = sharing.ranks->sum(solution.graph().size())};
  for (Agent agent = 0; agent < path.model().agents(); ++agent) {
    if (can_force_a_win(solution.graph(), agent)) answer.winners.push_back(agent);
    answer.values.push_back(solution.value(path.last_state(), agent));
    ActionSet& best = answer.best.emplace_back();
    for (const Action& action : solution.best(path.last_state(), agent)) best.insert(action);
  }
  if (wanted == Wanted::Line) answer.line = solution.line(path);
  return answer;
}

Answer by_theory(const Path& path, patterns::Theory& theory) {
  constexpr std::size_t most_moves = 1000;
  const Model& model = path.model();
  const View state = path.last_state();
  const Agent winner = theory.winner(state);
  Answer answer{.winners = {winner},
                .has_too_many_best = true,
                .grundy = theory.grundy(state),
                .method = theory.method,
                .account = theory.account,
                .dot = theory.dot(),
                .states = theory.searched};
  for (const Agent agent : {0U, 1U}) {
    answer.values.push_back(theory.prizes.at(agent).at(agent == winner ? 1 : 0));
    ActionSet& best = answer.best.emplace_back();
    if (path.complete() || (agent == winner && agent == theory.mover(state))) continue;
    // Whoever loses or waits has nothing to spoil.
    try {
      const Impatience impatience;
      best = model.legal_actions(state, agent);
    } catch (const LimitReached&) {
      answer.has_all_best = false;
    }
  }
  if (path.complete() || theory.mover(state) != winner) return answer;
  std::vector<Action> moves = theory.winning_moves(state, most_moves);
  answer.has_all_best = moves.size() < most_moves;
  std::sort(moves.begin(), moves.end());
  for (const Action& move : moves) answer.best[winner].insert(move);
  return answer;
}

}  // namespace gdlz
