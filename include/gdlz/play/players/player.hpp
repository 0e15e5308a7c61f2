#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/path.hpp"

// Computer players for any Model. Monte Carlo tree search (UCT) grows a tree on each thread and plays its
// leaves out in batches. The solver plays perfectly once the rest of the game can be solved in time, and
// searches until then. Where information is hidden, both give way to observer.hpp. playouts.hpp runs
// uniformly random matches in bulk.
namespace gdlz {

struct Decision {
  Action action;
  std::string basis;  // how it was found, for people
};

class Player {
 public:
  virtual ~Player() = default;
  // For an agent who has a legal action in the last state, which is not terminal. `seconds` bounds the
  // thinking.
  virtual Decision choose(const Path& path, Agent agent, double seconds) = 0;
};

struct PlayerOptions {
  std::uint64_t seed = 0;
  std::size_t threads = 1;
  std::size_t max_bytes = std::size_t{1} << 30U;
  // How long a solver's first attempt may take, if that is not a part of its thinking time.
  std::optional<double> solving_seconds;
  const std::atomic<bool>* interrupted = nullptr;
};

std::unique_ptr<Player> random_player(const PlayerOptions& options);
// Moves uniformly at random for the agents that are chance, and asks `player` for the others.
std::unique_ptr<Player> with_fair_chance(std::unique_ptr<Player> player, const PlayerOptions& options);
// Monte Carlo tree search.
std::unique_ptr<Player> mcts_player(const Model& model, const PlayerOptions& options);
// The same, until alpha-beta or parts solve the rest of the match in a share of its time.
std::unique_ptr<Player> endgame_player(const Model& model, PlayerOptions options);
// Plays perfectly once the rest of the game is small enough to solve in its time, and searches until then.
std::unique_ptr<Player> solver_player(const Model& model, const PlayerOptions& options);

}  // namespace gdlz
