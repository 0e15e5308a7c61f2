#pragma once

#include "fraction.hpp"
#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/memory.hpp"

namespace gdlz::expectation {

// Counts exact arithmetic, in limbs. It is no clock, so that a game always gets the same kind of answer.
class Effort {
 public:
  struct UsedUp : std::exception {};
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  explicit Effort(const Budget& budget, std::uint64_t most = unlimited) : budget_(budget), most_(most) {}

  void spend(std::uint64_t work) {
    constexpr std::uint64_t between_checks = 1U << 15U;
    if ((spent_ += work) < next_check_) return;
    next_check_ = spent_ + between_checks;
    budget_.check_time();
    require_memory(0);  // GMP allocates on its own
    if (spent_ > most_) throw UsedUp();
  }
  // For one operation that gave this result. Reducing a long fraction takes more than linear time.
  void spend_on(const Fraction& result) {
    const std::uint64_t limbs = limbs_of(result);
    spend(4 + limbs + limbs * limbs / 128);
  }

 private:
  const Budget& budget_;
  std::uint64_t most_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace gdlz::expectation
