#pragma once

#include <set>

#include "conditions.hpp"

namespace gdlz::goals {

// What the setup has seen so far. Statements are known by their offsets.
struct SetupMemory {
  std::set<std::pair<std::size_t, Objects>> latched;  // game-optional, once true
  std::map<std::size_t, Objects> locked;  // game-conserved, to the first objects that satisfied it
  std::optional<Objects> objects;         // those that it had bound when it was first met

  bool operator<(const SetupMemory& other) const {
    return std::tie(latched, locked, objects) < std::tie(other.latched, other.locked, other.objects);
  }
};

// The states of the window in which the setup holds. `is_whole` says that no other window comes before or
// after.
Column check_setup(const Form& setup, Conditions& conditions, SetupMemory& memory, bool is_whole);

}  // namespace gdlz::goals
