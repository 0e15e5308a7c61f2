#include "belief.hpp"

#include <numeric>

namespace gdlz {
namespace {

constexpr std::size_t most_states = 1'000;
constexpr std::uint64_t moves_for_a_layer = 100'000;

bool is_over(const Budget& budget) try {
  budget.check_time();
  return false;
} catch (const LimitReached&) {
  return true;
}

double fraction(Random& random) {
  constexpr std::uint64_t steps = std::uint64_t{1} << 52U;
  return static_cast<double>(random.below(steps)) / static_cast<double>(steps);
}

double total_of(const Belief::Weights& states) {
  return std::accumulate(states.begin(), states.end(), 0.0,
                         [](double sum, const auto& one) { return sum + one.second; });
}

template <class Item>
void shuffle(std::vector<Item>& items, Random& random) {
  for (std::size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[random.below(left)]);
}

// Systematic resampling, if they are too many. The weights then add up to 1.
Belief::Weights thinned(Belief::Weights states, Random& random) {
  const double total = total_of(states);
  for (auto& entry : states) entry.second /= total;
  if (states.size() <= most_states) return states;
  Belief::Weights kept;
  for (double reached = fraction(random); const auto& [state, weight] : states) {
    for (reached += weight * most_states; reached >= 1; --reached) kept[state] += 1.0 / most_states;
  }
  return kept;
}

}  // namespace

Belief::Belief(const Model& model, Agent agent, std::uint64_t seed)
    : model_(model), agent_(agent), random_(seed), states_{{model.initial(), 1}} {}

const State& Belief::sample(Random& random) const {
  double left = fraction(random) * total_of(states_);
  for (const auto& [state, weight] : states_) {
    if ((left -= weight) < 0) return state;
  }
  return states_.rbegin()->first;
}

Belief::Weights Belief::successors(View state, const Sighting& sighting, std::uint64_t most_moves) {
  std::vector<ActionSet> legal;
  Integer moves = 1;
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    legal.push_back(model_.legal_actions(state, agent));
    if (agent != agent_) moves *= legal.back().size();
  }
  Weights found;
  if (!legal[agent_].contains(sighting.own)) return found;
  const bool tries_all = moves <= most_moves;
  const std::uint64_t tries = tries_all ? moves.to_size() : most_moves;
  Move move = model_.layout().blank_move();
  model_.layout().set_action(move, agent_, sighting.own);
  for (std::uint64_t number = 0; number < tries; ++number) {
    for (std::uint64_t agent = 0, rest = number; agent < model_.agents(); ++agent) {
      if (agent == agent_) continue;
      const std::uint64_t choices = legal[agent].size().to_size();
      model_.layout().set_action(move, agent,
                                 tries_all ? legal[agent].at(rest % choices) : legal[agent].sample(random_));
      rest /= choices;
    }
    if (model_.percepts(state, move, agent_) != sighting.percepts) continue;
    if (State next = model_.update(state, move); !model_.terminal(next))
      found[std::move(next)] += 1.0 / static_cast<double>(tries);
  }
  return found;
}

void Belief::advance(const Sighting& sighting, const Budget& budget) {
  std::vector<std::pair<State, double>> before(states_.begin(), states_.end());
  shuffle(before, random_);
  Weights after;
  for (const auto& [state, weight] : before) {
    if (!after.empty() && is_over(budget)) break;
    for (const auto& [next, share] : successors(state, sighting, moves_for_a_layer / before.size()))
      after[next] += weight * share;
  }
  states_ = thinned(std::move(after), random_);
  seen_.push_back(sighting);
}

// Depth first, in random order.
void Belief::search(const std::function<bool(View)>& fits, const Budget& budget) {
  constexpr std::size_t enough = 20;
  constexpr std::size_t most_remembered = 2'000'000;
  std::set<std::pair<std::size_t, State>> met;
  std::vector<std::pair<std::size_t, State>> open{{0, model_.initial()}};
  while (!open.empty() && states_.size() < enough && !is_over(budget)) {
    const auto [depth, state] = std::move(open.back());
    open.pop_back();
    if (depth == seen_.size()) {
      if (fits(state)) states_[state] = 1;
      continue;
    }
    if (met.size() > most_remembered) met.clear();
    std::vector<State> next;
    for (const auto& entry : successors(state, seen_[depth], moves_for_a_layer)) {
      if (met.emplace(depth, entry.first).second) next.push_back(entry.first);
    }
    shuffle(next, random_);
    for (State& one : next) open.emplace_back(depth + 1, std::move(one));
  }
}

void Belief::follow(const std::vector<Sighting>& sightings, const std::optional<ActionSet>& legal,
                    const Budget& budget) {
  if (std::ranges::mismatch(seen_, sightings).in1 != seen_.end()) {
    seen_.clear();
    states_ = {{model_.initial(), 1}};
  }
  while (seen_.size() < sightings.size()) advance(sightings[seen_.size()], budget);
  const auto fits = [&](View state) {
    if (!legal) return true;
    const ActionSet own = model_.legal_actions(state, agent_);
    return own.size() == legal->size() &&
           std::ranges::all_of(own.members(), [&](const Action& action) { return legal->contains(action); });
  };
  std::erase_if(states_, [&](const auto& entry) { return !fits(entry.first); });
  if (states_.empty()) search(fits, budget);
}

}  // namespace gdlz
