#include "gdlz/kernel/model/engine.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

void Expansion::clear() {
  rows.truncate(0);
  runs.clear();
  sources.clear();
  choices.clear();
  is_provisional = false;
}

State Expansion::state_in(const Run& run, std::uint64_t position) const {
  State state = rows[run.row].copy();
  if (position == 0) return state;
  const View last = rows[run.row + 1];
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (last[i] == state[i]) continue;
    state[i] = static_cast<Word>(state[i] + (__int128_t{last[i]} - state[i]) / (run.count - 1) * position);
  }
  return state;
}

Tally& Tally::operator+=(const Tally& other) {
  ended += other.ended;
  cut_off += other.cut_off;
  steps += other.steps;
  std::ranges::transform(rewards, other.rewards, rewards.begin(), std::plus());
  return *this;
}

void Tally::clear() {
  ended = cut_off = steps = 0;
  std::ranges::fill(rewards, 0);
}

void Engine::expand(const RowList& states, Expansion& expansion) {
  expansion.clear();
  for (std::size_t i = 0; i < states.size(); ++i) expand_one(states[i], expansion);
}

void Engine::expand_one(View state, Expansion& expansion) {
  const bool terminal = model_.terminal(state);
  Integer moves = 1;
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (!terminal) model_.legal(state, agent, legal_[agent]);
    const Integer count = terminal ? 0 : legal_[agent].size();
    expansion.choices.push_back(std::min(count, Integer(std::numeric_limits<Word>::max())).to_size());
    moves *= count;
  }
  if (!terminal && (!expansion.most_moves || moves <= *expansion.most_moves))
    for_each_move(model_.layout(), legal_, [&](View move) { expansion.add(model_.update(state, move)); });
  expansion.end_source(terminal);
}

void for_each_move(const Layout& layout, std::span<const ActionSet> legal,
                   const std::function<void(View)>& visit) {
  Integer moves = 1;
  for (const ActionSet& actions : legal) moves *= actions.size();
  if (moves == 0) return;
  if (moves > limits::tried_values) {
    throw LimitReached(fmt::format("a state has {} joint actions, and no more than {} are listed",
                                   moves.str(), limits::tried_values));
  }
  std::vector<std::vector<Action>> actions;
  actions.reserve(legal.size());
  for (const ActionSet& set : legal) actions.push_back(set.members());
  Move move = layout.blank_move();
  for (std::size_t number = 0; number < moves.to_size(); ++number) {
    std::size_t rest = number;
    for (Agent agent = legal.size(); agent-- > 0; rest /= actions[agent].size()) {
      layout.set_action(move, agent, actions[agent][rest % actions[agent].size()]);
    }
    visit(move);
  }
}

void Engine::playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                      std::span<Tally> tallies) {
  for (std::size_t i = 0; i < starts.size(); ++i) {
    for (std::uint64_t match = 0; match < options.count; ++match)
      play_one(starts[i], options, random, tallies[i]);
  }
}

void Engine::play_one(View start, const PlayoutOptions& options, Random& random, Tally& tally) {
  Random again = random;
  try {
    play(start, options, random, tally, nullptr);
  } catch (const Error&) {
    if (start != View(model_.initial())) throw;
    RowList moves;
    try {
      play(start, options, again, tally, &moves);
    } catch (const Error& error) {
      throw error.with_note({}, reached_by(model_, moves));
    }
    throw;
  }
}

void Engine::play(View start, const PlayoutOptions& options, Random& random, Tally& tally, RowList* record) {
  State state = start.copy();
  Move move = model_.layout().blank_move();
  for (std::uint64_t steps = 0; !model_.terminal(state); ++steps, ++tally.steps) {
    if (steps == options.max_steps) {
      ++tally.cut_off;
      return;
    }
    if (options.budget != nullptr) options.budget->check_time();
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      model_.legal(state, agent, legal_[agent]);
      if (legal_[agent].empty()) throw no_legal_action(model_, state, agent);
      model_.layout().set_action(move, agent, legal_[agent].sample(random));
    }
    if (record != nullptr) record->push_back(move);
    state = model_.update(state, move);
  }
  for (Agent agent = 0; agent < model_.agents(); ++agent)
    tally.rewards[agent] += model_.reward(state, agent).to_double();
  ++tally.ended;
}

}  // namespace gdlz
