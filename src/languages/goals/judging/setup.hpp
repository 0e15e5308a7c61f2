#pragma once

#include "../lowering/lowered.hpp"

namespace gdlz::goals {

struct SetupOutcome {
  Column kept;      // the states in which the setup holds
  Objects objects;  // that it had bound when it first held
};

SetupOutcome check_setup(const Lowered& lowered, const SetupPart& setup, Columns& columns);

}  // namespace gdlz::goals
