#pragma once

// A plane holds one bit for each lane. The code here is written once for planes of any width, and
// engine.cpp compiles it for each processor.

#include <bit>
#include <vector>

#include "gdlz/kernel/base/random.hpp"
#include "gdlz/kernel/model/row.hpp"

namespace gdlz::circuit {

struct Lanes512 {
  using Plane [[gnu::vector_size(64), gnu::may_alias]] = std::uint64_t;
  static constexpr std::size_t words = 8;
};
struct Lanes256 {
  using Plane [[gnu::vector_size(32), gnu::may_alias]] = std::uint64_t;
  static constexpr std::size_t words = 4;
};

template <class Lanes>
class Planes {
 public:
  using Plane = typename Lanes::Plane;
  static constexpr std::size_t lanes = Lanes::words * word_bits;

  explicit Planes(std::size_t count) : storage_(count + 1) {}

  Plane* data() { return reinterpret_cast<Plane*>(storage_.data()); }
  Plane& operator[](std::size_t number) { return data()[number]; }

  static bool any(const Plane& plane) {
    std::uint64_t all = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes::words; ++i) all |= plane[i];
    return all != 0;
  }
  static bool any_below(const Plane& plane, std::size_t lane) {
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < lane / word_bits; ++i) all |= plane[i];
    if (lane < lanes) all |= plane[lane / word_bits] & ((std::uint64_t{1} << (lane % word_bits)) - 1);
    return all != 0;
  }
  static std::uint64_t count(const Plane& plane) {
    int all = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes::words; ++i) all += std::popcount(plane[i]);
    return static_cast<std::uint64_t>(all);
  }

  // Turns planes into rows and back. As rows, each 64 planes hold one word of every lane.
  void transpose(std::size_t row_words) {
    for (Plane* square = data(); square != data() + row_words * word_bits; square += word_bits) {
      std::uint64_t mask = 0xFFFFFFFFU;
#pragma GCC unroll 6
      for (unsigned half = word_bits / 2; half > 0; half /= 2) {
        for (unsigned row = 0; row < word_bits; row = (row + half + 1) & ~half) {
          const Plane swapped = ((square[row] >> half) ^ square[row + half]) & mask;
          square[row] ^= swapped << half;
          square[row + half] ^= swapped;
        }
        mask ^= mask << (half / 2);
      }
    }
  }
  std::uint64_t& row_word(std::size_t lane, std::size_t word) {
    return storage_[word * word_bits + lane % word_bits].words[lane / word_bits];
  }

 private:
  struct alignas(Lanes::words * sizeof(Word)) Storage {
    std::array<std::uint64_t, Lanes::words> words;
  };

  std::vector<Storage> storage_;
};

// xoshiro256++ (Blackman and Vigna), with a generator in each word of a plane.
template <class Lanes>
class RandomPlanes {
 public:
  using Plane = typename Lanes::Plane;

  explicit RandomPlanes(Random& random) {
    for (std::size_t i = 0; i < Lanes::words; ++i) {
      a_[i] = random.next();
      b_[i] = random.next();
      c_[i] = random.next();
      d_[i] = random.next() | 1U;
    }
  }

  void draw(Plane& bits) {
    const Plane sum = a_ + d_;
    bits = (sum << 23U | sum >> 41U) + a_;
    const Plane shifted = b_ << 17U;
    c_ ^= a_;
    d_ ^= b_;
    b_ ^= c_;
    a_ ^= d_;
    c_ ^= shifted;
    d_ = d_ << 45U | d_ >> 19U;
  }

 private:
  alignas(64) Plane a_{};
  Plane b_{};
  Plane c_{};
  Plane d_{};
};

}  // namespace gdlz::circuit
