#pragma once

#include "gdlz/play/players/player.hpp"

// Play in a game that hides information. An Observer is told only what its agent may know, so it cannot peek.
namespace gdlz {

// What an agent knows of one move.
struct Sighting {
  Action own;
  std::vector<std::string> percepts;  // sorted

  bool operator==(const Sighting&) const = default;
};
std::vector<Sighting> sightings_of(const Path& path, Agent agent);

class Belief;

// Samples among the states that agree with its sightings, and takes the action whose playouts fare best over
// all.
class Observer {
 public:
  Observer(const Model& model, Agent agent, const PlayerOptions& options);
  ~Observer();
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;

  // After these sightings, in a match that goes on. `legal` is given if the agent is told what it may do. If
  // not, this throws LimitReached when no state is found in time.
  Decision choose(const std::vector<Sighting>& sightings, const std::optional<ActionSet>& legal,
                  double seconds);

 private:
  std::vector<Action> surest_actions() const;
  std::optional<double> playout_after(View state, const Action& action, const Budget& budget);

  const Model& model_;
  Agent agent_;
  PlayerOptions options_;
  Random random_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Belief> belief_;
};

// Gives an Observer what the path shows to its agent.
std::unique_ptr<Player> observing_player(const Model& model, const PlayerOptions& options);

}  // namespace gdlz
