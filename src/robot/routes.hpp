#pragma once

#include "gdlz/robot/world.hpp"

namespace gdlz::robot {

// The cells after `from` on a shortest way to a nearest goal. A goal may be entered though it is avoided.
std::optional<std::vector<Point>> shortest_route(const World& world, Point from, const Area& goals,
                                                 const Area& avoided);

}  // namespace gdlz::robot
