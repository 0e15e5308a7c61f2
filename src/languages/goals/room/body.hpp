#pragma once

#include "layout.hpp"

namespace gdlz::goals {

// An object, the agent, a building or a side of one, as it is from one state on.
struct Body {
  enum class Is : std::uint8_t { Object, Agent, Fixture, Building };

  Is is = Is::Object;
  Object id = 0;
  const Thing* thing = nullptr;
  std::size_t since = 0;
  Box box;
  Point position{};
  Point rotation{};                  // in degrees
  Point turned{};                    // from its first rotation, 0 to 180 degrees
  Point outward{};                   // of a side
  Objects touching;                  // the agent has what it holds here
  std::vector<const Body*> members;  // of a building, as they were when they joined
  bool moves = false;
  bool is_open = false;
  bool is_on = false;
  bool is_broken = false;
  bool crouches = false;
  bool touches_floor = false;
  bool touches_side = false;

  bool is_fixed() const { return is == Is::Fixture || is == Is::Building; }
  bool lists(Object other) const { return std::ranges::count(touching, other) > 0; }
  bool has_member(Object other) const { return std::ranges::count(members, other, &Body::id) > 0; }
  bool is_a(Thing::Role role) const { return thing != nullptr && thing->role == role; }
};

}  // namespace gdlz::goals
