#pragma once

#include "gdlz/kernel/circuit/circuit.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::circuit {

// A match that has left its lane, because the circuit cannot tell how it goes on. It is played on from where
// it stands, with the move that it has drawn: to drop it, or to draw again, would bias the playouts.
struct Stray {
  std::size_t start = 0;
  std::uint64_t steps = 0;  // that led to the state
  State state;
  std::vector<std::size_t> ranks;  // if it has drawn a move, each agent's among its legal choices
};

// Plays the rest of a match and adds it to the tally, which has its steps so far.
void finish_stray(const Model& model, const Circuit& circuit, Engine& exact, const Stray& stray,
                  const PlayoutOptions& options, Random& random, Tally& tally);
// The same for a match whose record ends in the stray's state. An error is thrown with the moves that lead to
// it.
void finish_recorded_stray(const Model& model, const Circuit& circuit, const Stray& stray,
                           const PlayoutOptions& options, Random& random, LaneRecord& record);

}  // namespace gdlz::circuit
