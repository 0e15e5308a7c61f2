#pragma once

#include <cstdint>
#include <vector>

namespace gdlz {

using Edges = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

// The strongly connected component of each vertex. An edge never leads to a higher number.
std::vector<std::uint32_t> components_of(std::size_t vertices, const Edges& edges);

}  // namespace gdlz
