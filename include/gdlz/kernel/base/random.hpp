#pragma once

#include <cstdint>

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz {

// SplitMix64 (Steele, Lea and Flood): a seed gives the same numbers on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t next() { return mix(state_ += 0x9E3779B97F4A7C15U); }

  // Exactly uniform in 0..bound-1, by Lemire's multiply-and-reject.
  std::uint64_t below(std::uint64_t bound) {
    __uint128_t product = __uint128_t{next()} * bound;
    if (static_cast<std::uint64_t>(product) < bound) [[unlikely]] {
      const std::uint64_t rejected = -bound % bound;
      while (static_cast<std::uint64_t>(product) < rejected) product = __uint128_t{next()} * bound;
    }
    return static_cast<std::uint64_t>(product >> 64U);
  }

  Integer integer_below(const Integer& bound);

 private:
  std::uint64_t state_;
};

}  // namespace gdlz
