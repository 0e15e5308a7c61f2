#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::circuit {

// What a Model also derives from, if its game may have a circuit.
class CircuitSource {
 public:
  virtual ~CircuitSource() = default;
  // Null if the game has none. The first call may build it. Any thread may call; it lives as long as the
  // model.
  virtual const Circuit* find_circuit() const = 0;
  // An engine that plays this many matches sooner than Model::engine does, or null.
  virtual std::unique_ptr<Engine> engine_for_matches(std::uint64_t /*matches*/) const { return nullptr; }
};

inline const Circuit* circuit_of(const Model& model) {
  const auto* source = dynamic_cast<const CircuitSource*>(&model);
  return source != nullptr ? source->find_circuit() : nullptr;
}

// The same model and number always give the same kind of engine, so that a seed gives the same matches.
inline std::unique_ptr<Engine> playout_engine(
    const Model& model, std::uint64_t matches = std::numeric_limits<std::uint64_t>::max()) {
  const auto* source = dynamic_cast<const CircuitSource*>(&model);
  std::unique_ptr<Engine> engine = source != nullptr ? source->engine_for_matches(matches) : nullptr;
  return engine ? std::move(engine) : model.engine();
}

}  // namespace gdlz::circuit
