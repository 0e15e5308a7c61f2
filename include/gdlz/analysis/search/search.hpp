#pragma once

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/path.hpp"

// Searches the reachable states of a model. A Sweep goes breadth first, packs each state into a short key,
// shards the keys among threads and ranks, and stores no edges; paths are recovered by expanding layers
// again. A GameGraph adds the edges, for the analyses that need them.
namespace gdlz {

// The prefix and a shortest way on to a wanted state, or nothing if none can be reached. With
// several threads, they all call `wanted`.
std::optional<Path> search(const Path& prefix, const std::function<bool(View)>& wanted,
                           const SearchOptions& options, const Sharing& sharing = {});

// The prefix and a short way on to the end of the game, or nothing if the game cannot end. If the first rank
// finds a way by itself, it goes on alone.
std::optional<Path> complete(const Path& prefix, const SearchOptions& options, const Sharing& sharing = {});

}  // namespace gdlz
