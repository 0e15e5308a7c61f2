#include "gdlz/analysis/search/worker.hpp"

#include "gdlz/kernel/circuit/lane_engine.hpp"

namespace gdlz {

void Worker::expand(Engine& engine, std::atomic<bool>& round_is_over) {
  constexpr std::size_t round_states = std::size_t{1} << 17U;
  constexpr std::size_t cached_rows = 512;
  auto* const in_lanes = dynamic_cast<circuit::LaneEngine*>(&engine);
  std::size_t step = engine.lanes();
  for (std::size_t expanded = 0; is_open() && !round_is_over.load(std::memory_order_relaxed);) {
    load_batch(step);
    in_lanes != nullptr ? in_lanes->expand_in_any_order(batch_, expansion_)
                        : engine.expand(batch_, expansion_);
    if (expansion_.is_provisional) return round_is_over.store(true);
    file_batch(engine);
    expanded += batch_.size();
    if (expanded >= round_states || is_full(outboxes)) round_is_over = true;
    // A batch fills the lanes, or is as large as the last one's successors suggest will stay in the cache.
    const std::size_t cached =
        cached_rows * batch_.size() / std::max(expansion_.rows.size() + 1, batch_.size());
    step = std::max(engine.lanes(), std::min(cached, 4 * step));
  }
}

std::size_t Worker::buffer_bytes() const {
  std::size_t words = 0;
  for (const Mail& mail : outboxes) words += mail.keys.capacity() + mail.fingerprints.capacity();
  return words * sizeof(KeyWord) + expansion_.rows.bytes();
}

void Worker::check_growth(std::size_t states, std::size_t bytes) const {
  budget_.check_states(states);
  budget_.check_memory(bytes);
  budget_.check_time();
}

}  // namespace gdlz
