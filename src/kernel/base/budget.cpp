#include "gdlz/kernel/base/budget.hpp"

#include <fmt/format.h>

#include <utility>

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {

std::string Budget::time_is_up(double timeout) {
  return fmt::format("the time limit of {} s was reached (--timeout)", timeout);
}

void Budget::check_time() const {
  if (interrupted != nullptr && interrupted->load(std::memory_order_relaxed))
    throw LimitReached("interrupted");
  if (timeout && clock.seconds() >= *timeout) throw LimitReached(time_is_up(*timeout));
}

void Budget::check_states(std::uint64_t states) const {
  if (states > max_states) {
    throw LimitReached(fmt::format("the limit of {} states was reached (--max-states)", max_states));
  }
}

void Budget::check_memory(std::uint64_t bytes) const {
  // The system is asked only when the job's own count has moved noticeably.
  constexpr unsigned noticeable_bits = 18;
  thread_local std::uint64_t last_counted = 0;
  const bool has_moved = std::exchange(last_counted, bytes >> noticeable_bits) != bytes >> noticeable_bits;
  if (bytes > max_bytes || (has_moved && !has_memory(0))) {
    throw LimitReached(
        fmt::format("the memory limit of {} MiB was reached (--max-memory)", max_bytes >> 20U));
  }
}

void Budget::check(std::uint64_t states, std::uint64_t bytes) const {
  check_states(states);
  check_memory(bytes);
  check_time();
  if (progress) progress(states);
}

}  // namespace gdlz
