#pragma once

#include <mutex>

#include "gdlz/kernel/circuit/lane_engine.hpp"
#include "gdlz/kernel/circuit/source.hpp"
#include "programs.hpp"

namespace gdlz::compiled {

// A rule set's circuit, which is built only once it is likely to repay that, and the choice between it and
// the programs on words. Any thread may use it.
class CircuitChoice {
 public:
  // With a backend that names a circuit, that always runs; Error is thrown if the game has none.
  CircuitChoice(const Model& model, const Analysis& analysis, const Programs& programs, Backend backend);

  // Null if the game has none, however long that takes to find.
  const circuit::Circuit* circuit() const;
  std::unique_ptr<Engine> engine() const;
  // These two give null unless a circuit is likely to be faster than words, and to be built in time.
  std::unique_ptr<Engine> engine_for_matches(const circuit::Workload& workload) const;
  std::unique_ptr<circuit::LaneEngine> engine_for_expansion(double seconds, double step_on_words) const;

 private:
  const circuit::Circuit* lowered_within(double seconds) const;
  const circuit::Circuit* worth_building(double seconds, double step_on_words) const;
  std::unique_ptr<circuit::LaneEngine> engine_of(const circuit::Circuit& lowered) const;

  const Model& model_;
  const Analysis& analysis_;
  const Programs& programs_;
  Backend backend_;
  native::Processor processor_;
  mutable std::mutex mutex_;  // for all below
  mutable std::size_t attempts_ = 0;
  mutable std::optional<circuit::Coding> coding_;
  mutable std::optional<circuit::Circuit> circuit_;
  mutable std::string refusal_;
  mutable std::optional<circuit::CircuitCode> code_;
};

}  // namespace gdlz::compiled
