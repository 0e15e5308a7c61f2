#include "gdlz/analysis/search/search.hpp"

#include "gdlz/analysis/search/sweep.hpp"

namespace gdlz {
namespace {

// Half of the attempts keep to the ends of intervals, which is how a game of huge heaps ends soon.
std::optional<Path> complete_by_chance(const Path& prefix, const Budget& budget) {
  const Model& model = prefix.model();
  constexpr std::size_t attempts = 20;
  std::size_t longest = prefix.length() + 10'000;
  std::optional<Path> shortest;
  Random random(0);
  for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
    Path path = prefix;
    for (bool stuck = false; !stuck && path.length() < longest && !path.complete();) {
      budget.check_time();
      Move move = model.layout().blank_move();
      for (Agent agent = 0; agent < model.agents() && !stuck; ++agent) {
        const ActionSet legal = model.legal_actions(path.last_state(), agent);
        stuck = legal.empty();
        if (!stuck)
          model.layout().set_action(move, agent,
                                    attempt % 2 == 0 ? legal.sample_corner(random) : legal.sample(random));
      }
      if (!stuck) path.play(move);
    }
    if (!path.complete()) continue;
    longest = path.length();
    shortest = std::move(path);
  }
  return shortest;
}

}  // namespace

std::optional<Path> search(const Path& prefix, const std::function<bool(View)>& wanted,
                           const SearchOptions& options, const Sharing& sharing) {
  const Space space(prefix);
  return Sweep(space, options, sharing)
      .find([&](const RowList& states, Engine& /*engine*/, std::vector<std::size_t>& hits) {
        for (std::size_t i = 0; i < states.size(); ++i) {
          if (wanted(states[i])) hits.push_back(i);
        }
      });
}

std::optional<Path> complete(const Path& prefix, const SearchOptions& options, const Sharing& sharing) {
  const auto is_terminal = [&](View state) { return prefix.model().terminal(state); };
  // Finding the prefix may have used up the caller's budget, so a short search and then random matches are
  // tried first, on a small budget of their own.
  constexpr std::uint64_t few_states = 200'000;
  constexpr double grace_seconds = 5;
  SearchOptions quick{
      options.threads,
      {.max_states = few_states, .timeout = grace_seconds, .interrupted = options.budget.interrupted}};
  Ranks& ranks = *sharing.ranks;
  std::optional<Path> path;
  bool is_settled = false;
  try {
    if (ranks.is_first()) path = search(prefix, is_terminal, quick);
    is_settled = ranks.is_first();
  } catch (const LimitReached&) {
    quick.budget.clock = {};
    path = complete_by_chance(prefix, quick.budget);
  }
  if (ranks.any(path.has_value())) ranks.leave_to_first();
  if (path || ranks.any(is_settled)) return path;
  return search(prefix, is_terminal, options,
                sharing.named("ending-" + std::to_string(prefix.last_state().hash())));
}

}  // namespace gdlz
