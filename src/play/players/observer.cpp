#include "gdlz/play/players/observer.hpp"

#include <fmt/format.h>

#include "belief.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz {
namespace {

class ObservingPlayer final : public Player {
 public:
  ObservingPlayer(const Model& model, const PlayerOptions& options) : model_(model), options_(options) {}

  Decision choose(const Path& path, Agent agent, double seconds) override {
    Observer& observer = observers_.try_emplace(agent, model_, agent, options_).first->second;
    return observer.choose(sightings_of(path, agent), model_.legal_actions(path.last_state(), agent),
                           seconds);
  }

 private:
  const Model& model_;
  PlayerOptions options_;
  std::map<Agent, Observer> observers_;
};

}  // namespace

std::vector<Sighting> sightings_of(const Path& path, Agent agent) {
  const Model& model = path.model();
  std::vector<Sighting> all;
  for (std::size_t stage = 0; stage < path.length(); ++stage)
    all.push_back({model.action_of(path.move(stage), agent),
                   model.percepts(path.state(stage), path.move(stage), agent)});
  return all;
}

Observer::Observer(const Model& model, Agent agent, const PlayerOptions& options)
    : model_(model),
      agent_(agent),
      options_(options),
      random_(options.seed),
      engine_(model.engine()),
      belief_(std::make_unique<Belief>(model, agent, Random::mix(options.seed))) {}

Observer::~Observer() = default;

// Those that are legal in the most states. A fair game makes that all of them.
std::vector<Action> Observer::surest_actions() const {
  std::map<Action, std::size_t> counts;
  std::size_t most = 0;
  for (const auto& entry : belief_->states()) {
    for (const Action& action : model_.legal_actions(entry.first, agent_).members())
      most = std::max(most, ++counts[action]);
  }
  std::vector<Action> actions;
  for (const auto& [action, count] : counts) {
    if (count == most) actions.push_back(action);
  }
  return actions;
}

std::optional<double> Observer::playout_after(View state, const Action& action, const Budget& budget) {
  constexpr std::uint64_t longest = 10'000;
  Move move = model_.layout().blank_move();
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    const ActionSet legal = model_.legal_actions(state, agent);
    if (legal.empty() || (agent == agent_ && !legal.contains(action))) return {};
    model_.layout().set_action(move, agent, agent == agent_ ? action : legal.sample(random_));
  }
  RowList start;
  start.push_back(model_.update(state, move));
  Tally tally(model_.agents());
  engine_->playouts(start, {engine_->lanes(), longest, &budget}, random_, {&tally, 1});
  return tally.ended > 0 ? std::optional(tally.rewards[agent_] / static_cast<double>(tally.ended))
                         : std::nullopt;
}

Decision Observer::choose(const std::vector<Sighting>& sightings, const std::optional<ActionSet>& legal,
                          double seconds) {
  constexpr std::size_t most_rounds = 5'000;
  const Budget budget{.timeout = seconds, .interrupted = options_.interrupted};
  belief_->follow(sightings, legal, {.timeout = seconds * 2 / 3, .interrupted = options_.interrupted});
  const std::vector<Action> actions = legal ? legal->members() : surest_actions();
  if (actions.empty()) throw LimitReached("no state was found that agrees with what has been seen");
  if (actions.size() == 1) return {actions[0], "the only legal action"};
  if (belief_->states().empty())
    return {actions[random_.below(actions.size())],
            "at random, since no state was found that agrees with what it saw"};

  // All actions are tried in the same states, so that luck in the sample favours none.
  std::vector<std::pair<double, double>> sums(actions.size());
  try {
    for (std::size_t round = 0; round < most_rounds; ++round) {
      const State& state = belief_->sample(random_);
      for (std::size_t i = 0; i < actions.size(); ++i) {
        budget.check_time();
        if (const std::optional<double> reward = playout_after(state, actions[i], budget))
          sums[i] = {sums[i].first + *reward, sums[i].second + 1};
      }
    }
  } catch (const LimitReached&) {  // NOLINT(bugprone-empty-catch): the time is up, and the sums so far decide
  }
  const auto mean = [](const std::pair<double, double>& sum) {
    return std::pair(sum.second > 0, sum.first / std::max(1.0, sum.second));
  };
  const auto best = std::ranges::max_element(sums, {}, mean);
  return {actions[static_cast<std::size_t>(best - sums.begin())],
          fmt::format("sampled {} that it may be in: expects {:.0f}",
                      counted(belief_->states().size(), "state"), mean(*best).second)};
}

std::unique_ptr<Player> observing_player(const Model& model, const PlayerOptions& options) {
  return std::make_unique<ObservingPlayer>(model, options);
}

}  // namespace gdlz
