#pragma once

#include <string>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::test {

// The text of a random game of the Game Creation DSL. It speaks of a RandomGame's p, cell, owns, x, y and
// heap.
std::string random_goal(Random& random);

}  // namespace gdlz::test
