#include "gdlz/base/budget.hpp"

#include <fmt/format.h>

namespace gdlz {

void Budget::check_time() const {
  if (interrupted != nullptr && interrupted->load(std::memory_order_relaxed))
    throw LimitReached("interrupted");
  if (timeout && clock.seconds() >= *timeout) {
    throw LimitReached(fmt::format("the time limit of {} s was reached (--timeout)", *timeout));
  }
}

void Budget::check_states(std::uint64_t states) const {
  if (states > max_states) {
    throw LimitReached(fmt::format("the limit of {} states was reached (--max-states)", max_states));
  }
}

void Budget::check_memory(std::uint64_t bytes) const {
  if (bytes > max_bytes) {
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
