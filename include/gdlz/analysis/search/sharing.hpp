#pragma once

#include "gdlz/analysis/search/ranks.hpp"

namespace gdlz {

class CheckpointFolder;

// With whom a search shares its states: other ranks, and later runs. By default, with nobody. Only a model
// that is concurrent has states that mean the same in another process.
struct Sharing {
  Ranks* ranks = &Ranks::alone();
  const CheckpointFolder* folder = nullptr;
  // Hears what a user should know: that a search goes on from a checkpoint, or that ranks stay idle.
  std::function<void(const std::string&)> tell;
  std::string search = "graph";  // tells apart the checkpoints of one command

  bool is_shared() const { return !ranks->is_alone() || folder != nullptr; }
  Sharing named(std::string name) const { return {ranks, folder, tell, std::move(name)}; }
  // For work that is not spread over ranks.
  void leave_to_first(const std::string& work) const {
    if (!ranks->is_alone() && tell) tell("the first rank works alone on " + work);
    ranks->leave_to_first();
  }
};

}  // namespace gdlz
