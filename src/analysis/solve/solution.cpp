#include "gdlz/analysis/solve/solution.hpp"

#include <set>

#include "gdlz/analysis/solve/endings.hpp"
#include "guarantee.hpp"

namespace gdlz {
namespace {

Coalition alone(const Model& model, Agent agent) {
  Coalition coalition(model.agents());
  coalition[agent] = true;
  return coalition;
}

std::size_t best_of(const std::vector<Outlook>& outlooks, const Aim& aim) {
  const auto best =
      std::ranges::min_element(outlooks, [&](Outlook a, Outlook b) { return aim.prefers(a, b); });
  return static_cast<std::size_t>(best - outlooks.begin());
}

}  // namespace

Solution::Solution(const Path& path, const SearchOptions& options, Lengths lengths, const Sharing& sharing)
    : graph_(build_graph(path, options, sharing)) {
  const Model& model = path.model();
  const Endings endings(*graph_);
  draw_ = endings.draw;
  std::set<Integer> rewards{draw_};
  for (const std::vector<Integer>& outcome : endings.outcomes) rewards.insert(outcome.begin(), outcome.end());
  levels_.assign(rewards.begin(), rewards.end());
  const auto level_of = [&](const Integer& reward) {
    return static_cast<Level>(std::ranges::lower_bound(levels_, reward) - levels_.begin());
  };
  guarantees_.reserve(model.agents());
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const auto settled = [&](StateId id) {
      return graph_->terminal(id) ? std::optional(level_of(endings.outcomes[endings.outcome_of[id]][agent]))
                                  : std::nullopt;
    };
    guarantees_.emplace_back(*graph_,
                             Aim{alone(model, agent), settled, level_of(draw_), lengths == Lengths::Exact});
  }
}

Solution::~Solution() = default;

const Integer& Solution::value(View state, Agent agent) const {
  return levels_[guarantees_[agent].level_in(state)];
}

std::vector<Action> Solution::best(View state, Agent agent) const { return select(state, agent, false); }
std::vector<Action> Solution::preferred(View state, Agent agent) const { return select(state, agent, true); }

std::vector<Action> Solution::select(View state, Agent agent, bool by_speed) const {
  const Aim& aim = guarantees_[agent].aim();
  const std::vector<Outlook> outlooks = guarantees_[agent].options_in(state).by_choice;
  if (outlooks.empty()) return {};
  const Outlook top = outlooks[best_of(outlooks, aim)];
  const std::vector<Action> legal = graph_->model().legal_actions(state, agent).members();
  std::vector<Action> chosen;
  for (std::size_t i = 0; i < outlooks.size(); ++i) {
    if (by_speed ? !aim.prefers(top, outlooks[i]) : outlooks[i].level == top.level)
      chosen.push_back(legal[i]);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

// The numbers of the joint actions in which each agent keeps its value.
std::vector<std::size_t> Solution::sound_moves(View state) const {
  std::vector<bool> is_sound;
  for (const Guarantees& own : guarantees_) {
    const Guarantees::Options options = own.options_in(state);
    const Level level = own.level_in(state);
    is_sound.resize(options.by_move.size(), true);
    for_each_joint_action<std::uint64_t>(options.choices, own.aim().coalition,
                                         [&](std::size_t choice, std::size_t number) {
                                           if (options.by_choice[choice].level != level)
                                             is_sound[number] = false;
                                         });
  }
  std::vector<std::size_t> numbers;
  for (std::size_t number = 0; number < is_sound.size(); ++number) {
    if (is_sound[number]) numbers.push_back(number);
  }
  return numbers;
}

// The leader takes its quickest way, and the others the sound moves that it likes least.
std::size_t Solution::move_under(Agent leader, View state) const {
  const Aim& aim = guarantees_[leader].aim();
  const Guarantees::Options options = guarantees_[leader].options_in(state);
  const std::size_t quickest = best_of(options.by_choice, aim);
  std::vector<std::size_t> numbers = sound_moves(state);
  std::erase_if(numbers, [&](std::size_t number) {
    return choice_in<std::uint64_t>(options.choices, aim.coalition, number) != quickest;
  });
  return *std::ranges::max_element(numbers, [&](std::size_t a, std::size_t b) {
    return aim.prefers(options.by_move[a], options.by_move[b]);
  });
}

// By the fewest sound moves that end the game. Where none do, by some that come back to a state.
void Solution::go_on_without_a_leader(Path& path) const {
  MoveFlags mistakes(*graph_);
  for (const Guarantees& own : guarantees_) own.mark_mistakes(mistakes);
  if (graph_->extend(
          path, [this](StateId id) { return graph_->terminal(id); },
          [&](StateId id, std::size_t move) { return !mistakes.has(id, move); }))
    return;
  for (RowSet met; !met.find(path.last_state());) {
    graph_->budget().check_time();
    met.insert(path.last_state());
    path.play(path.model().move_number(path.last_state(), sound_moves(path.last_state())[0]));
  }
}

Path Solution::line(Path path) const {
  while (!path.complete()) {
    graph_->budget().check_time();
    std::vector<Level> levels;
    for (const Guarantees& own : guarantees_) levels.push_back(own.level_in(path.last_state()));
    const auto leader = std::ranges::max_element(levels);
    if (levels_[*leader] <= draw_) {
      go_on_without_a_leader(path);
      break;
    }
    const std::size_t number = move_under(static_cast<Agent>(leader - levels.begin()), path.last_state());
    path.play(path.model().move_number(path.last_state(), number));
  }
  return path;
}

std::vector<bool> forced_wins(const GameGraph& graph, Agent agent) {
  const auto settled = [&](StateId id) {
    return graph.terminal(id) ? std::optional<Level>(graph.model().wins(graph.state(id), agent) ? 1 : 0)
                              : std::nullopt;
  };
  const Guarantees guarantees(graph, {alone(graph.model(), agent), settled});
  std::vector<bool> wins(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) wins[id] = guarantees.level(id) == 1;
  return wins;
}

bool can_force_a_win(const GameGraph& graph, Agent agent) {
  const std::vector<bool> wins = forced_wins(graph, agent);
  return graph.value_in(graph.prefix().last_state(), [&](StateId id) { return wins[id]; }) != 0;
}

}  // namespace gdlz
