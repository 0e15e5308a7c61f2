#pragma once

#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// What the rules show of all the rewards that anyone can get at the end of play.
struct RewardRange {
  Integer least;
  Integer most;
  bool is_customary = false;  // each is 0, 50 or 100
};

// Nothing if the rules set no bounds.
std::optional<RewardRange> reward_range(const Model& model);
// Whether some rule gives a win.
bool may_win(const Model& model);

}  // namespace gdlz
