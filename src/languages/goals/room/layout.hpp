#pragma once

#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

struct Box {
  Point centre{};
  Point extents{};  // half sizes

  double low(std::size_t axis) const { return centre.at(axis) - extents.at(axis); }
  double high(std::size_t axis) const { return centre.at(axis) + extents.at(axis); }
};

// What a room's data says of one of its objects.
struct Thing {
  // The types that the predicates treat in a way of their own.
  enum class Role : std::uint8_t { Other, Wall, Door, Floor, Rug };

  std::string id;
  std::string type;
  Role role = Role::Other;
  std::string name;
  std::string colour;
  std::optional<Box> box;   // in place of the recorded one
  bool is_fixture = false;  // it is in no trace
  bool is_container = false;
  std::optional<std::size_t> axis;  // along which the distance to a fixture is measured
  std::vector<std::string> touched_as;
  double flattened = 1;  // the part of the recorded height that it fills, from the bottom
  double lowered = 0;
};

struct RoomLayout {
  struct Patch {
    std::string colour;
    Box box;
  };

  std::vector<Thing> things;
  std::map<std::string, std::vector<std::string>> subtypes;  // has every type
  std::set<std::string> furniture;                           // the types that are no game_object
  std::vector<std::string> colours;
  std::vector<Patch> rug;
  std::optional<Rational> seconds_per_tick;
  std::size_t buildings = 0;
};

// The room that a domain such as few-objects-room-v1 starts with.
RoomLayout read_layout(const SourcePtr& source, const std::string& domain);

}  // namespace gdlz::goals
