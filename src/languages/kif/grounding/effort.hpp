#pragma once

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::kif {

// Counts the steps of preparing a game, each some ten nanoseconds. Limits are in steps and not in seconds, so
// that a game gets the same engine on every machine.
class Effort {
 public:
  Effort(const Budget& budget, std::uint64_t most_steps) : budget_(budget), most_steps_(most_steps) {}

  // Throws LimitReached past the limit, or when the budget's time is up.
  void spend(std::uint64_t steps) {
    if ((steps_ += steps) >= next_check_) check();
  }
  void check() {
    constexpr std::uint64_t between_checks = 16'384;
    next_check_ = steps_ + between_checks;
    budget_.check_time();
    if (steps_ > most_steps_) throw LimitReached("its rules have too many instances");
    if (on_progress) on_progress(steps_);
  }
  std::uint64_t steps() const { return steps_; }

  std::function<void(std::uint64_t steps)> on_progress;

 private:
  const Budget& budget_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace gdlz::kif
