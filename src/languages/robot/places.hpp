#pragma once

#include "model.hpp"
#include "phrase.hpp"

namespace gdlz::robot {

bool passes(const Phrase& filter, const Item& item);

// What the locations of a program stand for in a state.
struct Places {
  const SourcePtr& program;
  const World& world;
  const RobotModel& model;
  const State& state;
  Point loop_point;
  Area loop_area;

  // A point's one cell, an area's cells, or those of all areas of a collection.
  Area cells(const Phrase& location) const;
  // Sorted, and without repeats.
  std::vector<Area> areas(const Phrase& collection) const;
  Area cells_with(const Phrase& filter) const;
  // Those of the points that lie in the location, which need not be listed for that.
  Area among(Area points, const Phrase& location) const;

 private:
  Area free_cells(Point a, Point b) const;
};

}  // namespace gdlz::robot
