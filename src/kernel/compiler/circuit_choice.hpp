#pragma once

#include <mutex>

#include "gdlz/kernel/circuit/lane_engine.hpp"
#include "programs.hpp"

namespace gdlz::compiled {

// A rule set's circuit, which is built only once it is likely to repay that, and the choice between it and
// the programs on words. Any thread may use it.
class CircuitChoice {
 public:
  // With a backend that names a circuit, that always runs; Error is thrown if the game has none.
  CircuitChoice(const Model& model, const Analysis& analysis, const Programs& programs, Backend backend);

  const circuit::Circuit* circuit() const;
  std::unique_ptr<Engine> engine() const;
  std::unique_ptr<Engine> engine_for_matches(std::uint64_t matches) const;
  // Null if the game has no circuit.
  std::unique_ptr<circuit::LaneEngine> lane_engine() const;

 private:
  const circuit::CircuitCode* code() const;

  const Model& model_;
  const Analysis& analysis_;
  const Programs& programs_;
  Backend backend_;
  mutable std::once_flag lowering_;
  mutable std::optional<circuit::Circuit> circuit_;
  mutable std::string refusal_;
  mutable std::once_flag coding_;
  mutable std::optional<circuit::CircuitCode> code_;
};

}  // namespace gdlz::compiled
