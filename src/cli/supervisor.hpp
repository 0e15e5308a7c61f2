#pragma once

// Makes --timeout and Ctrl-C hold whatever the program is doing. Searches look at their Budget and stop by
// themselves, but a parser, the grounder or Z3 may not. So a thread gives the work a moment to stop, and then
// answers "unknown" for it and ends the process.

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::cli {

// The time since the program started, which --timeout limits.
const Stopwatch& run_clock();

// From the first call on, Ctrl-C, SIGTERM and SIGHUP set this flag, and only a second one ends the program.
// A signal that the program was started with ignored, as under nohup, stays ignored.
const std::atomic<bool>& interruption();

struct Supervision {
  std::optional<double> timeout;
  bool logs_progress = false;
  // The output for "unknown", by its reason.
  std::function<std::string(const std::string& reason)> unknown;
};

// Starts the thread that watches the run until its answer begins.
void supervise(const Supervision& supervision);
// From here on the run is not cut short. If that is already under way, this does not return.
void end_supervision();
void note_progress(std::uint64_t states);

}  // namespace gdlz::cli
