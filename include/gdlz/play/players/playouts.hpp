#pragma once

#include "gdlz/kernel/model/engine.hpp"

namespace gdlz {

struct PlayoutJob {
  std::optional<std::uint64_t> count;  // without it, matches are played for `seconds`
  double seconds = 1;
  std::size_t threads = 1;
  std::uint64_t seed = 0;
  Budget budget;
};

struct PlayoutReport {
  Tally tally;
  double seconds = 0;
  std::string engine;
};

// Uniformly random matches from the initial state. A count and a seed give the same matches on any
// number of threads.
PlayoutReport run_playouts(const Model& model, const PlayoutJob& job);

}  // namespace gdlz
