#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::circuit {

// How much is going to be played: so many matches, or else for so long.
struct Workload {
  std::optional<std::uint64_t> matches;
  double seconds = 0;
};

// What a Model also derives from, if its game may have a circuit.
class CircuitSource {
 public:
  virtual ~CircuitSource() = default;
  // Null if the game has none. The first call may build it. Any thread may call; it lives as long as the
  // model.
  virtual const Circuit* find_circuit() const = 0;
  // An engine that plays these matches faster than Model::engine does, or null.
  virtual std::unique_ptr<Engine> engine_for_matches(const Workload& /*workload*/) const { return nullptr; }
};

inline const Circuit* circuit_of(const Model& model) {
  const auto* source = dynamic_cast<const CircuitSource*>(&model);
  return source != nullptr ? source->find_circuit() : nullptr;
}

// Null if Model::engine will do. The same model and number of matches always give the same kind of engine, so
// that a seed gives the same matches.
inline std::unique_ptr<Engine> faster_playout_engine(const Model& model, const Workload& workload) {
  const auto* source = dynamic_cast<const CircuitSource*>(&model);
  return source != nullptr ? source->engine_for_matches(workload) : nullptr;
}

}  // namespace gdlz::circuit
