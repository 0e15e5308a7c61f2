// The names and types of a room.
#include "room_world.hpp"

#include <fmt/format.h>

#include "../vocabulary.hpp"

namespace gdlz::goals {
namespace {

// In the order of Orientation.
const std::vector<std::string>& orientations() {
  static const std::vector<std::string> names{"diagonal", "sideways", "upright", "upside_down"};
  return names;
}

const std::vector<std::string>& sides() {
  static const std::vector<std::string> names{"back",
                                              "front",
                                              "left",
                                              "right",
                                              "front_left_corner",
                                              "front_right_corner",
                                              "back_left_corner",
                                              "back_right_corner"};
  return names;
}

}  // namespace

RoomWorld::RoomWorld(RoomLayout layout, std::string data_name)
    : layout_(std::move(layout)), data_name_(std::move(data_name)), buildings_(layout_.buildings) {
  for (std::size_t number = 0; const Thing& thing : layout_.things) {
    if (intern(thing.id) != number++) throw Error(fmt::format("{} lists '{}' twice", data_name_, thing.id));
  }
  agent_ = intern("agent");
  contacts_.agent_touch = intern("FPSController");
  for (const Thing& thing : layout_.things) {
    if (!thing.is_fixture) continue;
    Body body{.is = Body::Is::Fixture,
              .id = intern(thing.id),
              .thing = &thing,
              .box = thing.box.value(),
              .position = thing.box->centre};
    for (const std::string& name : thing.touched_as) body.touching.push_back(intern(name));
    record(body);
    if (thing.role == Thing::Role::Wall) contacts_.walls.push_back(&bodies_.back());
    if (thing.role == Thing::Role::Rug) contacts_.rug = &bodies_.back();
  }
  for (std::size_t slot = 0; slot < layout_.buildings; ++slot)
    record({Body::Is::Building, building_ids_.emplace_back(intern(Buildings::name(slot)))});

  for (const std::string& colour : layout_.colours) colours_[intern(colour)] = intern(colour);
  for (const Thing& thing : layout_.things) {
    if (!thing.colour.empty()) colours_[intern(thing.id)] = intern(thing.colour);
  }
  for (const std::string& name : orientations())
    orientations_.emplace(intern(name), static_cast<Orientation>(orientations_.size()));
  for (const std::string& name : sides()) {
    for (const auto& [face, turn] :
         {std::pair("front", 0), std::pair("right", 90), std::pair("back", 180), std::pair("left", 270)}) {
      if (name.find(face) != std::string::npos) turns_[intern(name)].push_back(turn);
    }
  }
  add_predicates();
  add_predicates_with_details();
  add_functions();
}

Error RoomWorld::missing(const std::string& what) const {
  return {{},
          fmt::format("the room's data ({}) lacks {}", data_name_, what),
          "add it to a copy, and give that with --rooms"};
}

Rational RoomWorld::seconds_at(std::size_t state) const {
  if (!layout_.seconds_per_tick) throw missing("the seconds that a tick takes");
  return *layout_.seconds_per_tick * ticks_[state];
}

void RoomWorld::check(const std::string& name, std::size_t arity, bool is_function) {
  if (const std::string cause = misuse(name, arity, is_function); !cause.empty())
    throw Error({}, cause, unknown_name_hint(name));
  if (name == "rug_color_under" && layout_.rug.empty()) throw missing("the rug's pattern");
}

std::optional<Objects> RoomWorld::find_type(const std::string& type, std::size_t depth) {
  constexpr std::size_t deepest = 8;
  if (depth > deepest)
    throw Error(fmt::format("in {}, the type '{}' is its own subtype or lies deeper than the limit of {}",
                            data_name_, type, deepest));
  if (type == "agent" || type == "building") return type == "agent" ? Objects{agent_} : building_ids_;
  Objects all;
  for (const auto& [kind, names] :
       {std::pair("color", std::span(std::as_const(layout_.colours))),
        std::pair("orientation", std::span(orientations())), std::pair("side", std::span(sides()))}) {
    if (std::ranges::count(names, type) > 0) return Objects{intern(type)};
    if (type != kind) continue;
    for (const std::string& name : names.first(type == "side" ? 4 : names.size()))
      all.push_back(intern(name));
    return all;
  }
  for (Object object = 0; const Thing& thing : layout_.things) {
    if (thing.type == type || thing.name == type || thing.id == type ||
        (type == "game_object" && !thing.is_fixture && !layout_.furniture.contains(thing.type)))
      all.push_back(object);
    ++object;
  }
  if (const auto known = layout_.subtypes.find(type); known != layout_.subtypes.end()) {
    for (const std::string& subtype : known->second)
      std::ranges::copy(find_type(subtype, depth + 1).value_or(Objects()), std::back_inserter(all));
    std::ranges::sort(all);
    all.erase(std::ranges::unique(all).begin(), all.end());
    return all;
  }
  // A colour stands before or after its type.
  for (const std::string& colour : layout_.colours) {
    if (!all.empty() || (!type.starts_with(colour + "_") && !type.ends_with("_" + colour))) continue;
    const auto any = find_type(
        type.substr(type.starts_with(colour + "_") ? colour.size() + 1 : 0, type.size() - colour.size() - 1),
        depth + 1);
    if (!any) continue;
    std::ranges::copy_if(*any, std::back_inserter(all),
                         [&](Object object) { return colour_of(object) == intern(colour); });
    return all;
  }
  return all.empty() && type != "game_object" ? std::nullopt : std::optional(all);
}

Objects RoomWorld::members(const std::string& type) {
  if (std::optional<Objects> found = find_type(type, 0)) return std::move(*found);
  std::vector<std::string> known;
  for (const auto& entry : layout_.subtypes) known.push_back(entry.first);
  throw Error({}, fmt::format("the rooms have no type or object '{}'", type), did_you_mean(type, known));
}

Object RoomWorld::named(const std::string& name) {
  const Objects found = members(name);
  if (found.size() == 1) return found[0];
  throw Error({},
              fmt::format("'{}' is a type with {} in this room, but one object is needed here", name,
                          counted(found.size(), "object")),
              "bind a variable to it with 'exists'");
}

std::string RoomWorld::type_of(Object object) {
  if (const Thing* thing = thing_of(object)) return thing->type;
  if (object == agent_) return "agent";
  return std::ranges::count(building_ids_, object) > 0 ? "building" : "";
}

Object RoomWorld::colour_of(Object object) const {
  if (const auto found = colours_.find(object); found != colours_.end()) return found->second;
  throw missing("the colour of " + name_of(object));
}

Object RoomWorld::side(Object object, Object which) {
  if (!turns_.contains(which)) throw Error(fmt::format("'{}' is no side", name_of(which)));
  const auto [entry, is_new] = sides_.try_emplace({object, which});
  if (!is_new) return entry->second;
  entry->second = intern(fmt::format("{} of {}", name_of(which), name_of(object)));
  std::vector<const Body*> own;
  for (const Body* body : history_[object])
    own.push_back(&bodies_.emplace_back(goals::side_of(*body, turns_.at(which))));
  history_[entry->second] = std::move(own);
  return entry->second;
}

std::optional<Point> RoomWorld::resting_place(Object object, std::size_t start, std::size_t end,
                                              const Column& kept) {
  const std::vector<const Body*>& bodies = history_[object];
  for (auto at = std::ranges::lower_bound(bodies, end, {}, &Body::since); at != bodies.begin();) {
    const Body& body = **--at;
    if (body.is != Body::Is::Object || !kept[body.since] ||
        !(body.moves || body.since == first_full_frame_) || body.since == start)
      continue;
    return body.since < start ? std::optional(body.position) : std::nullopt;
  }
  return {};
}

}  // namespace gdlz::goals
