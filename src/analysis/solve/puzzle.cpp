#include "puzzle.hpp"

#include "gdlz/analysis/search/sweep.hpp"
#include "gdlz/analysis/solve/alpha_beta.hpp"
#include "reward_range.hpp"
#include "turn_moves.hpp"

namespace gdlz {

namespace {

class Puzzle {
 public:
  Puzzle(const Model& model, Integer top) : model_(model), top_(std::move(top)) {}

  // A shortest way to the greatest reward, or to a state that is known to lead there.
  std::optional<Path> solve(const Path& path, const SearchOptions& options) {
    const Space space(path);
    Sweep sweep(space, options);
    std::optional<Path> found;
    try {
      found = sweep.find([&](const RowList& states, Engine& engine, std::vector<std::size_t>& hits) {
        Expansion expansion{.most_moves = 0};
        engine.expand(states, expansion);
        for (std::size_t i = 0; i < states.size(); ++i) {
          if (expansion.sources[i].terminal ? model_.reward(states[i], 0) == top_
                                            : solved_.find(states[i]).has_value())
            hits.push_back(i);
        }
      });
    } catch (const LimitReached&) {
      searched += sweep.states();
      throw;
    }
    searched += sweep.states();
    for (std::size_t stage = 0; found && stage <= found->length(); ++stage)
      solved_.insert(found->state(stage));
    return found;
  }

  std::uint64_t searched = 0;

 private:
  const Model& model_;
  Integer top_;
  RowSet solved_;
};

}  // namespace

Answer solve_puzzle(const Path& path, const SearchOptions& options) {
  constexpr std::uint64_t least_extra = 2'000'000;
  constexpr std::uint64_t times_the_first = 4;
  const Model& model = path.model();
  if (model.agents() != 1) throw Unsuited("it is for one agent");
  const std::optional<RewardRange> rewards = reward_range(model);
  if (!rewards || rewards->most <= 0) throw Unsuited("the rules name no greatest reward");
  Puzzle puzzle(model, rewards->most);
  Answer answer{.values = {rewards->most},
                .best = {{}},
                .method = "breadth-first",
                .line = puzzle.solve(path, options)};
  if (!answer.line) throw Unsuited("no play gets the greatest reward");
  answer.states = puzzle.searched;
  answer.winners = model.winners(answer.line->last_state());
  if (answer.winners.empty() && may_win(model)) throw Unsuited("who wins does not follow from the rewards");
  if (path.complete()) return answer;
  const TurnMoves turn(path);
  const Keepers best = find_keepers(
      turn.moves.size(), least_extra + times_the_first * puzzle.searched, [&] { return puzzle.searched; },
      [&](std::size_t number, std::uint64_t effort) -> std::optional<bool> {
        if (View(turn.moves[number]) == answer.line->move(path.length())) return true;
        SearchOptions brief = options;
        brief.budget.max_states = std::min(effort, options.budget.max_states);
        brief.budget.progress = {};
        try {
          return puzzle.solve(followed_by(path, turn.moves[number]), brief).has_value();
        } catch (const LimitReached&) {
          options.budget.check_time();
          return {};
        }
      });
  answer.best = turn.actions_in(best.numbers);
  answer.has_all_best = best.are_all;
  return answer;
}

}  // namespace gdlz
