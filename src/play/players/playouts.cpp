#include "gdlz/play/players/playouts.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/threads.hpp"
#include "gdlz/kernel/circuit/source.hpp"

namespace gdlz {
namespace {

constexpr std::uint64_t longest_match = 100'000'000;

void play_count(Engine& engine, const RowList& start, const PlayoutJob& job,
                std::atomic<std::uint64_t>& taken, Tally& tally) {
  const std::uint64_t chunk = engine.lanes() * 256;
  const std::uint64_t count = job.count.value_or(0);
  for (std::uint64_t first = 0; (first = taken.fetch_add(chunk)) < count;) {
    job.budget.check_time();
    Random random(Random::mix(job.seed) + first);
    // One match first, in case none ever ends.
    const std::uint64_t size = std::min(chunk, count - first);
    for (const std::uint64_t part : {first == 0 ? 1 : size, first == 0 ? size - 1 : 0}) {
      if (part > 0) engine.playouts(start, {part, longest_match, &job.budget}, random, {&tally, 1});
      if (tally.cut_off > 0)
        throw LimitReached(fmt::format("a match has not ended after {} moves", longest_match));
    }
  }
}

void play_for_a_time(Engine& engine, const RowList& start, const Budget& time, Random random, Tally& tally) {
  // Chunks grow until looking at the clock, and filling the lanes anew, cost next to nothing.
  const double chunk_seconds = std::min(0.1, time.timeout.value_or(0) / 20);
  const Budget overtime{.timeout = time.timeout.value_or(0) + 4 * chunk_seconds,
                        .clock = time.clock,
                        .interrupted = time.interrupted};
  try {
    for (std::uint64_t chunk = engine.lanes();;) {
      time.check_time();
      const Stopwatch clock;
      engine.playouts(start, {.count = chunk, .budget = &overtime}, random, {&tally, 1});
      if (clock.seconds() < chunk_seconds / 2) chunk *= 2;
    }
  } catch (const LimitReached&) {
    if (time.clock.seconds() < time.timeout) throw;
  }
}

}  // namespace

PlayoutReport run_playouts(const Model& model, const PlayoutJob& job) {
  std::vector<std::unique_ptr<Engine>> engines(model.is_concurrent() ? job.threads : 1);
  const auto new_engine = [&] {
    std::unique_ptr<Engine> faster = circuit::faster_playout_engine(model, {job.count, job.seconds});
    return faster ? std::move(faster) : model.engine();
  };
  engines[0] = new_engine();
  // A call without matches makes the code, which then counts as loading.
  Random unused(0);
  engines[0]->playouts({}, {}, unused, {});
  RowList start;
  start.push_back(model.initial());
  std::vector<Tally> tallies(engines.size());
  std::atomic<std::uint64_t> taken = 0;
  const Budget time{.timeout = job.seconds, .interrupted = job.budget.interrupted};
  run_on_threads(engines.size(), [&](std::size_t thread) {
    // Made by the thread that uses them, their buffers share no cache line with another's.
    if (thread > 0) engines[thread] = new_engine();
    Tally tally(model.agents());
    if (job.count) {
      play_count(*engines[thread], start, job, taken, tally);
    } else {
      play_for_a_time(*engines[thread], start, time, Random(Random::mix(job.seed) + thread), tally);
    }
    tallies[thread] = tally;
  });
  PlayoutReport report{Tally(model.agents()), time.clock.seconds(), engines[0]->name()};
  for (const Tally& tally : tallies) report.tally += tally;
  return report;
}

}  // namespace gdlz
