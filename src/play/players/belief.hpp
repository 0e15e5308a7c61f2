#pragma once

#include <map>

#include "gdlz/play/players/observer.hpp"

namespace gdlz {

// The states in which a match may be, for all that one agent has seen. Each is weighted as if the others
// moved at random. It is a particle filter that is exact while the states are few, and searches from the
// start when it has lost all.
class Belief {
 public:
  using Weights = std::map<State, double>;

  Belief(const Model& model, Agent agent, std::uint64_t seed);

  // When the time is up it makes do with the states that it has found, which may be none.
  void follow(const std::vector<Sighting>& sightings, const std::optional<ActionSet>& legal,
              const Budget& budget);
  const Weights& states() const { return states_; }
  const State& sample(Random& random) const;

 private:
  // The next states that agree with a sighting, in which the match goes on. It tries at most that many moves.
  Weights successors(View state, const Sighting& sighting, std::uint64_t most_moves);
  void advance(const Sighting& sighting, const Budget& budget);
  void search(const std::function<bool(View)>& fits, const Budget& budget);

  const Model& model_;
  Agent agent_;
  Random random_;
  std::vector<Sighting> seen_;
  Weights states_;
};

}  // namespace gdlz
