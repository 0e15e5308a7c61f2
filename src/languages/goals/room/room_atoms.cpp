// The predicates and functions of a room.
#include <cmath>

#include "room_world.hpp"

namespace gdlz::goals {
namespace {

bool is_level(const Body& a, const Body& b, std::size_t axis) {
  constexpr double tolerance = 0.1;
  return std::abs(a.position.at(axis) - b.position.at(axis)) <= tolerance ||
         std::abs(a.box.centre.at(axis) - b.box.centre.at(axis)) <= tolerance;
}

bool is_absent(const Body* body) { return body->is == Body::Is::Building && body->members.empty(); }

}  // namespace

void RoomWorld::for_each_stretch(const Objects& objects, Window window,
                                 const std::function<void(std::size_t, std::size_t, const Bodies&)>& visit) {
  using Cursor = std::span<const Body* const>;
  boost::container::small_vector<Cursor, 4> coming;
  Bodies now;
  for (const Object object : objects) {
    const Cursor all = history_[object];
    const auto next = std::ranges::upper_bound(all, window.first, {}, &Body::since);
    now.push_back(next == all.begin() ? nullptr : *std::prev(next));
    coming.emplace_back(next, all.end());
  }
  for (std::size_t from = 0, to = 0; from < window.size; from = to) {
    to = window.size;
    for (const Cursor& cursor : coming)
      to = cursor.empty() ? to : std::min(to, cursor[0]->since - window.first);
    if (std::ranges::count(now, nullptr) == 0) visit(from, to, now);
    for (std::size_t i = 0; i < now.size(); ++i) {
      for (; !coming[i].empty() && coming[i][0]->since == window.first + to; coming[i] = coming[i].subspan(1))
        now[i] = coming[i][0];
    }
  }
}

// For (a side b) and (a side b side).
Objects RoomWorld::with_sides(const Objects& arguments) {
  return {side(arguments[0], arguments[1]),
          arguments.size() == 4 ? side(arguments[2], arguments[3]) : arguments[2]};
}

// Leaves in `arguments` the objects whose bodies the test reads.
RoomWorld::Test RoomWorld::test_for(const std::string& name, Objects& arguments) {
  static const std::map<std::string, Test> plain{
      {"agent_crouches", [](const Bodies& b) { return b[0]->crouches; }},
      {"agent_holds", [](const Bodies& b) { return b[1]->lists(b[0]->id); }},
      {"broken", [](const Bodies& b) { return b[0]->is_broken; }},
      {"in_motion", [](const Bodies& b) { return b[0]->moves; }},
      {"open", [](const Bodies& b) { return b[0]->is_open; }},
      {"toggled_on", [](const Bodies& b) { return b[0]->is_on; }},
      {"above",
       [](const Bodies& b) {
         return b[0]->box.centre[1] > b[1]->box.high(1) && is_over(b[0]->box.centre, b[1]->box);
       }},
      {"adjacent", [](const Bodies& b) { return is_adjacent(*b[0], *b[1]); }},
      {"between", [](const Bodies& b) { return is_between(*b[0], *b[1], *b[2]); }},
      {"equal_x_position", [](const Bodies& b) { return is_level(*b[0], *b[1], 0); }},
      {"equal_z_position", [](const Bodies& b) { return is_level(*b[0], *b[1], 2); }},
      {"faces", [](const Bodies& b) { return faces(*b[0], *b[1]); }},
      {"in", [](const Bodies& b) { return is_inside(*b[0], *b[1]) && is_inside(*b[0], *b.back()); }},
      {"near", [](const Bodies& b) { return distance(*b[0], *b[1]) <= 0.75; }},
      {"opposite", [](const Bodies& b) {
         return b[0]->is_a("wall") && b[1]->is_a("wall") && b[0]->id != b[1]->id &&
                b[0]->thing->axis == b[1]->thing->axis;
       }}};
  if (name == "adjacent_side") return test_for("adjacent", arguments = with_sides(arguments));
  if (name.starts_with("agent_")) arguments.push_back(agent_);
  if (const auto found = plain.find(name); found != plain.end()) return found->second;
  if (name == "touch") return [this](const Bodies& b) { return contacts_.touch(*b[0], *b[1]); };
  if (name == "on") return [this](const Bodies& b) { return contacts_.is_on(*b[0], *b[1]); };
  if (name == "same_color") {
    const bool is_same = colour_of(arguments[0]) == colour_of(arguments[1]);
    arguments.clear();
    return [is_same](const Bodies& /*none*/) { return is_same; };
  }
  const std::string detail = name == "object_orientation" ? name_of(arguments[1]) : colour_of(arguments[1]);
  arguments.pop_back();
  if (name == "object_orientation")
    return [detail](const Bodies& b) { return has_orientation(*b[0], detail); };
  return [this, detail](const Bodies& b) {
    const auto patch = std::ranges::find_if(
        layout_.rug, [&](const RoomLayout::Patch& one) { return is_over(b[0]->box.centre, one.box); });
    return patch != layout_.rug.end() && patch->colour == detail;
  };
}

Truths RoomWorld::predicate(const std::string& name, const Objects& arguments, Window window) {
  Truths truths{Column(window.size), Column(window.size)};
  if (name == "in_building") {
    for (const Object building : building_ids_)
      truths.holds |= predicate("in", {building, arguments[0]}, window).holds;
    truths.known.set();
    return truths;
  }
  Objects read = arguments;
  const Test test = test_for(name, read);
  for_each_stretch(read, window, [&](std::size_t from, std::size_t to, const Bodies& bodies) {
    truths.known.set(from, to - from, true);
    if (std::ranges::none_of(bodies, is_absent) && test(bodies)) truths.holds.set(from, to - from, true);
  });
  return truths;
}

Series RoomWorld::function(const std::string& name, const Objects& arguments, Window window) {
  if (name == "color") return {{0, {Value::Is::Symbol, 0, {}, intern(colour_of(arguments[0]))}}};
  if (name == "distance_side") return function("distance", with_sides(arguments), window);
  const bool is_size = name == "building_size";
  Series series{{0, {}}};
  for_each_stretch(arguments, window, [&](std::size_t from, std::size_t /*to*/, const Bodies& bodies) {
    Value& value = from == 0 ? series[0].second : series.emplace_back(from, Value()).second;
    if (is_size) value = Value::of(bodies[0]->members.size());
    if (is_size || std::ranges::any_of(bodies, is_absent)) return;
    value.is = Value::Is::Measured;
    value.real = bodies.size() == 2 ? distance(*bodies[0], *bodies[1])
                                    : bodies[0]->box.centre.at(static_cast<std::size_t>(name[0] - 'x'));
  });
  return series;
}

}  // namespace gdlz::goals
