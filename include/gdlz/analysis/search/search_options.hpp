#pragma once

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz {

// For all that goes through a whole game. Reaching the budget throws LimitReached.
struct SearchOptions {
  std::size_t threads = 1;
  Budget budget;
};

}  // namespace gdlz
