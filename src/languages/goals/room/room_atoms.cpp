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

Truths RoomWorld::tested(const Objects& objects, Window window, const Test& test) {
  Truths truths{Column(window.size), Column(window.size)};
  for_each_stretch(objects, window, [&](std::size_t from, std::size_t to, const Bodies& bodies) {
    truths.known.set(from, to - from, true);
    if (std::ranges::none_of(bodies, is_absent) && test(bodies)) truths.holds.set(from, to - from, true);
  });
  return truths;
}

Series RoomWorld::measured(const Objects& objects, Window window,
                           const std::function<double(const Bodies&)>& measure) {
  Series series{{0, {}}};
  for_each_stretch(objects, window, [&](std::size_t from, std::size_t /*to*/, const Bodies& bodies) {
    Value& value = from == 0 ? series[0].second : series.emplace_back(from, Value()).second;
    if (std::ranges::none_of(bodies, is_absent)) value = {Value::Is::Measured, measure(bodies)};
  });
  return series;
}

void RoomWorld::add_predicates() {
  const auto add = [&](const char* name, const Test& test) {
    predicates_[intern(name)] = [this, test](const Objects& objects, Window window) {
      return tested(objects, window, test);
    };
  };
  add("broken", [](const Bodies& b) { return b[0]->is_broken; });
  add("in_motion", [](const Bodies& b) { return b[0]->moves; });
  add("open", [](const Bodies& b) { return b[0]->is_open; });
  add("toggled_on", [](const Bodies& b) { return b[0]->is_on; });
  add("above", [](const Bodies& b) {
    return b[0]->box.centre[1] > b[1]->box.high(1) && is_over(b[0]->box.centre, b[1]->box);
  });
  add("adjacent", [](const Bodies& b) { return is_adjacent(*b[0], *b[1]); });
  add("between", [](const Bodies& b) { return is_between(*b[0], *b[1], *b[2]); });
  add("equal_x_position", [](const Bodies& b) { return is_level(*b[0], *b[1], 0); });
  add("equal_z_position", [](const Bodies& b) { return is_level(*b[0], *b[1], 2); });
  add("faces", [](const Bodies& b) { return faces(*b[0], *b[1]); });
  add("in", [](const Bodies& b) { return is_inside(*b[0], *b[1]) && is_inside(*b[0], *b.back()); });
  add("near", [](const Bodies& b) { return distance(*b[0], *b[1]) <= 0.75; });
  add("opposite", [](const Bodies& b) {
    return b[0]->is_a(Thing::Role::Wall) && b[1]->is_a(Thing::Role::Wall) && b[0]->id != b[1]->id &&
           b[0]->thing->axis == b[1]->thing->axis;
  });
  add("touch", [this](const Bodies& b) { return contacts_.touch(*b[0], *b[1]); });
  add("on", [this](const Bodies& b) { return contacts_.is_on(*b[0], *b[1]); });
}

// Those whose arguments are not just the bodies that they read.
void RoomWorld::add_predicates_with_details() {
  predicates_[intern("agent_crouches")] = [this](const Objects& /*none*/, Window window) {
    return tested({agent_}, window, [](const Bodies& b) { return b[0]->crouches; });
  };
  predicates_[intern("agent_holds")] = [this](const Objects& objects, Window window) {
    return tested({objects[0], agent_}, window, [](const Bodies& b) { return b[1]->lists(b[0]->id); });
  };
  predicates_[intern("adjacent_side")] = [this, adjacent = intern("adjacent")](const Objects& objects,
                                                                               Window window) {
    return predicate(adjacent, with_sides(objects), window);
  };
  predicates_[intern("in_building")] = [this, in = intern("in")](const Objects& objects, Window window) {
    Column holds(window.size);
    for (const Object building : building_ids_) holds |= predicate(in, {building, objects[0]}, window).holds;
    return Truths::everywhere_known(std::move(holds));
  };
  predicates_[intern("same_color")] = [this](const Objects& objects, Window window) {
    const bool is_same = colour_of(objects[0]) == colour_of(objects[1]);
    return tested({}, window, [is_same](const Bodies& /*none*/) { return is_same; });
  };
  predicates_[intern("object_orientation")] = [this](const Objects& objects, Window window) {
    const auto wanted = orientations_.find(objects[1]);
    if (wanted == orientations_.end())
      throw Error({}, "'" + name_of(objects[1]) + "' is no orientation",
                  "they are upright, sideways, upside_down and diagonal");
    return tested({objects[0]}, window,
                  [&](const Bodies& b) { return has_orientation(*b[0], wanted->second); });
  };
  Objects patch_colours;
  for (const RoomLayout::Patch& patch : layout_.rug) patch_colours.push_back(intern(patch.colour));
  predicates_[intern("rug_color_under")] = [this, patch_colours](const Objects& objects, Window window) {
    return tested({objects[0]}, window, [&, wanted = colour_of(objects[1])](const Bodies& b) {
      const auto patch = std::ranges::find_if(
          layout_.rug, [&](const RoomLayout::Patch& one) { return is_over(b[0]->box.centre, one.box); });
      return patch != layout_.rug.end() &&
             patch_colours[static_cast<std::size_t>(patch - layout_.rug.begin())] == wanted;
    });
  };
}

void RoomWorld::add_functions() {
  const auto gap = [](const Bodies& b) { return distance(*b[0], *b[1]); };
  functions_[intern("distance")] = [this, gap](const Objects& objects, Window window) {
    return measured(objects, window, gap);
  };
  functions_[intern("distance_side")] = [this, gap](const Objects& objects, Window window) {
    return measured(with_sides(objects), window, gap);
  };
  for (std::size_t axis = 0; const char* name : {"x_position", "y_position", "z_position"}) {
    functions_[intern(name)] = [this, own = axis++](const Objects& objects, Window window) {
      return measured(objects, window, [own](const Bodies& b) { return b[0]->box.centre.at(own); });
    };
  }
  functions_[intern("color")] = [this](const Objects& objects, Window /*window*/) {
    return Series{{0, {Value::Is::Symbol, 0, {}, colour_of(objects[0])}}};
  };
  functions_[intern("building_size")] = [this](const Objects& objects, Window window) {
    Series series{{0, {}}};
    for_each_stretch(objects, window, [&](std::size_t from, std::size_t /*to*/, const Bodies& bodies) {
      (from == 0 ? series[0] : series.emplace_back(from, Value())).second =
          Value::of(bodies[0]->members.size());
    });
    return series;
  };
}

Truths RoomWorld::predicate(Object name, const Objects& arguments, Window window) {
  return predicates_.at(name)(arguments, window);
}

Series RoomWorld::function(Object name, const Objects& arguments, Window window) {
  return functions_.at(name)(arguments, window);
}

}  // namespace gdlz::goals
