#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

struct Census {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t terminal = 0;
  Integer paths;
  std::vector<bool> has_won;  // by agent, in some terminal state

  void write(Parcel& parcel) const;
  void add_from(Parcel& parcel);
};

// Counts a game in which all ways to a state are equally long, as where each move adds a piece. It goes layer
// by layer, and keeps only two layers and a fingerprint of each earlier state. Gives nothing for other games,
// for states that do not pack, and where a rule has an error or an agent cannot move: those need a
// GameGraph.
std::optional<Census> take_census(const Model& model, const SearchOptions& options,
                                  const Sharing& sharing = {});

}  // namespace gdlz
