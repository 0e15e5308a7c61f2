#include "gdlz/analysis/solve/solution.hpp"

#include <deque>
#include <set>
#include <unordered_map>

#include "gdlz/analysis/solve/endings.hpp"
#include "guarantee.hpp"

namespace gdlz {
namespace {

Coalition alone(const Model& model, Agent agent) {
  Coalition coalition(model.agents());
  coalition[agent] = true;
  return coalition;
}

}  // namespace

Solution::Solution(const Path& path, const SearchOptions& options, Lengths lengths) : graph_(path, options) {
  const Model& model = graph_.model();
  const Endings endings(graph_);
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
      return graph_.terminal(id) ? std::optional(level_of(endings.outcomes[endings.outcome_of[id]][agent]))
                                 : std::nullopt;
    };
    guarantees_.emplace_back(
        graph_, alone(model, agent), settled, level_of(draw_),
        lengths == Lengths::Exact ? Guarantees::Moves::Fewest : Guarantees::Moves::Enough);
  }
}

Solution::~Solution() = default;

const Integer& Solution::value(View state, Agent agent) const {
  return levels_[guarantees_[agent].level(graph_.find(state).value())];
}

std::vector<Action> Solution::best(View state, Agent agent) const { return select(state, agent, false); }
std::vector<Action> Solution::preferred(View state, Agent agent) const { return select(state, agent, true); }

std::vector<Action> Solution::select(View state, Agent agent, bool by_speed) const {
  const Guarantees& guarantees = guarantees_[agent];
  std::vector<Guarantees::Outlook> outlooks;
  guarantees.options(graph_.find(state).value(), outlooks);
  if (outlooks.empty()) return {};
  const auto top =
      *std::ranges::min_element(outlooks, [&](auto a, auto b) { return guarantees.prefers(a, b); });
  const std::vector<Action> legal = graph_.model().legal_actions(state, agent).members();
  std::vector<Action> chosen;
  for (std::size_t i = 0; i < outlooks.size(); ++i) {
    if (by_speed ? !guarantees.prefers(top, outlooks[i]) : outlooks[i].level == top.level)
      chosen.push_back(legal[i]);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

// The numbers of the joint actions in which each agent keeps its value.
std::vector<std::size_t> Solution::sound_moves(StateId id) const {
  std::vector<bool> is_sound(graph_.successors(id).size(), true);
  std::vector<Guarantees::Outlook> outlooks;
  for (Agent agent = 0; agent < guarantees_.size(); ++agent) {
    guarantees_[agent].options(id, outlooks);
    for_each_joint_action(graph_.choices(id), alone(graph_.model(), agent),
                          [&](std::size_t choice, std::size_t number) {
                            if (outlooks[choice].level != guarantees_[agent].level(id))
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
std::size_t Solution::move_under(Agent leader, StateId id) const {
  const Guarantees& own = guarantees_[leader];
  const std::span<const StateId> successors = graph_.successors(id);
  std::vector<Guarantees::Outlook> outlooks;
  own.options(id, outlooks);
  const auto quickest = static_cast<std::size_t>(
      std::ranges::min_element(outlooks, [&](auto a, auto b) { return own.prefers(a, b); }) -
      outlooks.begin());
  std::vector<std::size_t> choices(successors.size());
  for_each_joint_action(graph_.choices(id), alone(graph_.model(), leader),
                        [&](std::size_t choice, std::size_t number) { choices[number] = choice; });
  std::vector<std::size_t> numbers = sound_moves(id);
  std::erase_if(numbers, [&](std::size_t number) { return choices[number] != quickest; });
  return *std::ranges::max_element(numbers, [&](std::size_t a, std::size_t b) {
    return own.prefers(own.outlook(successors[a]), own.outlook(successors[b]));
  });
}

// The fewest sound moves that end the game. Where none do, some that come back to a state.
std::vector<std::size_t> Solution::moves_without_a_leader(StateId start) const {
  std::unordered_map<StateId, std::pair<StateId, std::size_t>> reached_by{{start, {}}};
  std::vector<std::size_t> numbers;
  for (std::deque<StateId> open{start}; !open.empty(); open.pop_front()) {
    graph_.budget().check_time();
    if (graph_.terminal(open.front())) {
      for (StateId id = open.front(); id != start; id = reached_by[id].first)
        numbers.push_back(reached_by[id].second);
      return {numbers.rbegin(), numbers.rend()};
    }
    for (const std::size_t number : sound_moves(open.front())) {
      const StateId next = graph_.successors(open.front())[number];
      if (reached_by.try_emplace(next, open.front(), number).second) open.push_back(next);
    }
  }
  for (StateId id = start; reached_by.erase(id) > 0; id = graph_.successors(id)[numbers.back()])
    numbers.push_back(sound_moves(id)[0]);
  return numbers;
}

Path Solution::line(Path path) const {
  const auto play = [&](std::size_t number) {
    path.play(graph_.model().move_number(path.last_state(), number));
  };
  while (!path.complete()) {
    graph_.budget().check_time();
    const StateId id = graph_.find(path.last_state()).value();
    const auto leader =
        std::ranges::max_element(guarantees_, {}, [&](const Guarantees& own) { return own.level(id); });
    if (levels_[leader->level(id)] <= draw_) {
      std::ranges::for_each(moves_without_a_leader(id), play);
      break;
    }
    play(move_under(static_cast<Agent>(leader - guarantees_.begin()), id));
  }
  return path;
}

std::vector<bool> forced_wins(const StateGraph& graph, Agent agent) {
  const auto settled = [&](StateId id) {
    return graph.terminal(id) ? std::optional<Level>(graph.model().wins(graph.state(id), agent) ? 1 : 0)
                              : std::nullopt;
  };
  const Guarantees guarantees(graph, alone(graph.model(), agent), settled, 0);
  std::vector<bool> wins(graph.size());
  for (StateId id = 0; id < graph.size(); ++id) wins[id] = guarantees.level(id) == 1;
  return wins;
}

}  // namespace gdlz
