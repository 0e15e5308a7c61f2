#pragma once

#include <boost/array.hpp>
#include <boost/graph/properties.hpp>

#include "gdlz/languages/robot/world.hpp"

namespace gdlz::robot {

// It keeps its tables, so a search costs only the cells that it reaches.
class Router {
 public:
  explicit Router(const World& world);

  // The cells after `from` on a shortest way to a nearest goal. A goal may be entered though it is avoided.
  std::optional<std::vector<Point>> shortest_route(Point from, const Area& goals, const Area& avoided);

 private:
  const World& world_;
  std::vector<boost::default_color_type> colours_;  // what cannot be entered counts as searched already
  std::vector<boost::array<int, 2>> previous_;
};

}  // namespace gdlz::robot
