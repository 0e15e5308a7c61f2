#pragma once

#include "body.hpp"

// The spatial predicates, with the thresholds of the DSL's reference scorer (Guy Davidson, 2024).
namespace gdlz::goals {

double distance(const Body& a, const Body& b);
bool is_over(const Point& point, const Box& box);
bool is_adjacent(const Body& a, const Body& b);
bool is_inside(const Body& outer, const Body& inner);
bool is_between(const Body& a, const Body& middle, const Body& b);
bool faces(const Body& a, const Body& b);

enum class Orientation : std::uint8_t { Diagonal, Sideways, Upright, UpsideDown };
bool has_orientation(const Body& body, Orientation orientation);
// A face lies at one turn from the body's heading, in degrees, and a corner at two.
Body side_of(const Body& body, std::span<const int> turns);

// The predicates that need to know the room's fixtures.
class Contacts {
 public:
  Object agent_touch = 0;  // how an object lists the agent
  std::vector<const Body*> walls;
  const Body* rug = nullptr;

  bool touch(const Body& a, const Body& b) const;
  bool is_on(const Body& lower, const Body& upper) const;

 private:
  bool is_nearest(const Body& fixture, const Body& other) const;
  bool rests_on(const Body& lower, const Body& upper) const;
};

}  // namespace gdlz::goals
