#pragma once

#include <string>
#include <vector>

#include "gdlz/kernel/base/integer.hpp"

namespace gdlz::patterns {

using Digits = std::vector<std::uint8_t>;  // the most significant first

// A way to write natural numbers, with the place values U(0) = 1, U(1) = digits and
// U(n + 2) = p U(n + 1) + q U(n).
struct Numeration {
  int digits = 2;
  int p = 2;
  int q = 0;

  static Numeration base(int radix) { return {radix, radix, 0}; }
  // Zeckendorf's for 1, and Pell's for 2. The highest digit is always followed by 0.
  static Numeration metallic(int ratio) { return {ratio + 1, ratio, 1}; }

  std::string name() const;
  std::vector<Integer> places(std::size_t count) const;
  Digits write(Integer value) const;
  Integer read(const Digits& written) const;
  bool operator==(const Numeration&) const = default;
};

// The value of the digits read so far, and what it would be with a 0 after them.
struct Prefix {
  Word value = 0;
  Word shifted = 0;

  Prefix then(const Numeration& numeration, Word digit) const {
    return {shifted + digit, numeration.p * shifted + numeration.q * value + digit * numeration.digits};
  }
};

}  // namespace gdlz::patterns
