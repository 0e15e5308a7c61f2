#pragma once

#include "gdlz/kernel/base/rational.hpp"

namespace gdlz {

// An expected reward. The true one is no further than `error` from `value`.
struct Worth {
  Rational value;
  Rational error;  // 0, or a power of ten of which `value` is a multiple

  bool is_exact() const { return error == 0; }
  // For people: 50, 14/3 = 4.666667, or "about 70.942432" for one that is not exact or is a long fraction.
  std::string str() const;
};

}  // namespace gdlz
