#include "gdlz/analysis/solve/answer.hpp"

#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

namespace {

Answer by_search(const Path& path, const SearchOptions& options) {
  const Solution solution(path, options);
  Answer answer{.grundy = patterns::grundy_by_search(solution.graph()), .states = solution.graph().size()};
  for (Agent agent = 0; agent < path.model().agents(); ++agent) {
    if (forced_wins(solution.graph(), agent)[solution.graph().root()]) answer.winners.push_back(agent);
    answer.values.push_back(solution.value(path.last_state(), agent));
    ActionSet& best = answer.best.emplace_back();
    for (const Action& action : solution.best(path.last_state(), agent)) best.insert(action);
  }
  return answer;
}

Answer by_theory(const Path& path, patterns::Theory& theory) {
  constexpr std::size_t most_moves = 1000;
  const Model& model = path.model();
  const View state = path.last_state();
  const Agent winner = theory.winner(state);
  Answer answer{.winners = {winner},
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

// Nothing if the game is larger than it looks, as one that counts upwards is.
std::optional<Answer> by_brief_search(const Path& path, SearchOptions options) {
  constexpr std::uint64_t few_states = 500'000;
  const Budget whole = options.budget;
  options.budget.max_states = std::min(whole.max_states, few_states);
  try {
    return by_search(path, options);
  } catch (const LimitReached&) {
    whole.check_time();
    if (whole.max_states <= few_states) throw;
    return {};
  }
}

}  // namespace

Answer solve(const Path& path, const SearchOptions& options, Method method) {
  const Model& model = path.model();
  const View state = path.last_state();
  if (method == Method::Search ||
      (method == Method::Cheapest && (model.rules() == nullptr || model.agents() != 2)))
    return by_search(path, options);
  if (method == Method::Cheapest && patterns::likely_transitions(model, state) <= patterns::few_transitions) {
    if (std::optional<Answer> answer = by_brief_search(path, options)) return std::move(*answer);
  }
  const double seconds = method == Method::Pattern
                             ? options.budget.timeout.value_or(60)
                             : patterns::seconds_for_a_pattern(model, state, options.budget);
  const patterns::Found found = patterns::find_theory(model, state, true, seconds, options.budget);
  if (found.theory) return by_theory(path, *found.theory);
  if (method == Method::Pattern) throw LimitReached("there is no proved pattern: " + found.obstacle);
  try {
    return by_search(path, options);
  } catch (const LimitReached& limit) {
    if (model.layout().vars == 0) throw;
    throw LimitReached(std::string(limit.what()) + "; and there is no proved pattern: " + found.obstacle);
  }
}

}  // namespace gdlz
