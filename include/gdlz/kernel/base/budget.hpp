#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>

namespace gdlz {

// The work stopped at a limit, so its answer is unknown.
class LimitReached : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// How much work a job may do. Its checks throw LimitReached, and may be called from any thread.
struct Budget {
  std::uint64_t max_states = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t max_bytes = std::numeric_limits<std::uint64_t>::max();
  std::optional<double> timeout;  // seconds on `clock`
  Stopwatch clock;
  const std::atomic<bool>* interrupted = nullptr;
  std::function<void(std::uint64_t states)> progress;

  static std::string time_is_up(double timeout);  // the reason that check_time gives
  void check_time() const;
  void check_states(std::uint64_t states) const;
  void check_memory(std::uint64_t bytes) const;
  // All three checks, and a report of progress. For one thread at a time.
  void check(std::uint64_t states, std::uint64_t bytes) const;
};

}  // namespace gdlz
