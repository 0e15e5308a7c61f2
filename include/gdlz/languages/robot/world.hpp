#pragma once

#include <array>
#include <map>

#include "gdlz/kernel/model/model.hpp"

namespace gdlz::robot {

// y grows upwards.
struct Point {
  int x = 0;
  int y = 0;

  std::string str() const;  // [2, 4]
  friend auto operator<=>(const Point&, const Point&) = default;
};
// Sorted, and without repeats.
using Area = std::vector<Point>;

struct Item {
  Point at;
  std::string colour;
  std::string shape;
  bool is_held = false;

  friend auto operator<=>(const Item&, const Item&) = default;
};

// What changes as the robot acts. Items are numbered from 1, in this order.
struct Scene {
  Point robot;
  std::vector<Item> items;

  friend auto operator<=>(const Scene&, const Scene&) = default;
};

struct World {
  int width = 0;
  int height = 0;
  Point origin;  // the lower left cell
  std::vector<bool> walls;
  std::map<std::string, Area> rooms;
  Scene start;

  bool contains(Point point) const {
    return point.x >= origin.x && point.y >= origin.y && point.x - origin.x < width &&
           point.y - origin.y < height;
  }
  std::size_t cell_of(Point point) const {
    return static_cast<std::size_t>(point.y - origin.y) * static_cast<std::size_t>(width) +
           static_cast<std::size_t>(point.x - origin.x);
  }
  bool is_free(Point point) const { return contains(point) && !walls[cell_of(point)]; }
};

// The language's own words. A world may add more.
inline constexpr std::array usual_colours{"red",  "blue",   "green", "yellow", "black",
                                          "gray", "orange", "pink",  "purple"};
inline constexpr std::array usual_shapes{"triangle", "square", "circle"};

inline constexpr int farthest = 100'000'000;

// JSON, or a text map.
World read_world(const SourcePtr& source);

// Its actions are up, down, left, right, pick(n), drop(n) and stop, which ends play.
std::shared_ptr<const Model> model_of(World world);

std::string draw_as_text(const World& world, const Scene& scene, const std::vector<Point>& route);
std::string draw_as_svg(const World& world, const Scene& scene, const std::vector<Point>& route);

}  // namespace gdlz::robot
