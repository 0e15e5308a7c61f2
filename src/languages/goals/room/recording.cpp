// Reads traces.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "../facts_world.hpp"
#include "gdlz/kernel/base/json_text.hpp"
#include "room_world.hpp"

namespace gdlz::goals {
namespace {

using nlohmann::json;

Point point_of(const json& vector) {
  return {vector.at("x").get<double>(), vector.at("y").get<double>(), vector.at("z").get<double>()};
}

bool is_moving(const json& velocity) {
  return std::ranges::any_of(point_of(velocity), [](double part) { return std::abs(part) > 0.1; });
}

Box around(const std::vector<const Body*>& members) {
  Box box;
  for (std::size_t axis = 0; axis < 3 && !members.empty(); ++axis) {
    double low = members[0]->box.low(axis);
    double high = low;
    for (const Body* member : members) {
      low = std::min(low, member->box.low(axis));
      high = std::max(high, member->box.high(axis));
    }
    box.centre.at(axis) = (low + high) / 2;
    box.extents.at(axis) = (high - low) / 2;
  }
  return box;
}

}  // namespace

void RoomWorld::record(Body body) {
  body.since = states();
  history_[body.id].push_back(&bodies_.emplace_back(body));
}

void RoomWorld::record_agent(const json& state) {
  Body body{.is = Body::Is::Agent, .id = agent_, .position = point_of(state.at("position"))};
  body.box = state.contains("bboxCenter")
                 ? Box{point_of(state["bboxCenter"]), point_of(state.at("bboxExtents"))}
                 : Box{body.position, {}};
  if (state.contains("rotationEulerAngles")) body.rotation = point_of(state["rotationEulerAngles"]);
  if (const std::string held = state.at("heldObject"); !held.empty()) body.touching = {intern(held)};
  body.moves = state.value("lastMovementResult", 0) != 0;
  body.crouches = state.value("crouching", false);
  body.touches_floor = state.value("touchingFloor", false);
  body.touches_side = state.value("touchingSide", false);
  record(body);
}

void RoomWorld::record_object(const json& entry, const Thing& thing) {
  Body body{.id = intern(thing.id),
            .thing = &thing,
            .position = point_of(entry.at("position")),
            .rotation = point_of(entry.at("rotation"))};
  body.box = thing.box.value_or(Box{point_of(entry.at("bboxCenter")), point_of(entry.at("bboxExtents"))});
  body.box.centre[1] -= body.box.extents[1] * (1 - thing.flattened) + thing.lowered;
  body.box.extents[1] *= thing.flattened;
  for (std::size_t axis = 0; axis < 3 && !history_[body.id].empty(); ++axis) {
    body.turned.at(axis) =
        std::abs(std::remainder(body.rotation.at(axis) - history_[body.id][0]->rotation.at(axis), 360));
  }
  for (const json& name : entry.at("touchingObjects")) body.touching.push_back(intern(name));
  body.moves = is_moving(entry.at("velocity")) || is_moving(entry.at("angularVelocity"));
  body.is_open = entry.value("isOpen", false);
  body.is_on = entry.value("isToggled", false);
  body.is_broken = entry.value("isBroken", false);
  record(body);
}

void RoomWorld::record_buildings() {
  for (std::size_t slot = 0; slot < building_ids_.size(); ++slot) {
    const std::vector<const Body*>& members = buildings_.members(slot);
    if (members == history_[building_ids_[slot]].back()->members) continue;
    const Box box = around(members);
    record({.is = Body::Is::Building,
            .id = building_ids_[slot],
            .box = box,
            .position = box.centre,
            .members = members});
  }
}

void RoomWorld::add_frame(const json& frame) {
  // A frame with more objects than this lists the whole room.
  constexpr std::size_t few_objects = 15;
  if (frame.at("agentStateChanged")) record_agent(frame.at("agentState"));
  std::vector<const Body*> changed;
  for (const json& entry : frame.at("objects")) {
    const Thing* thing = thing_of(intern(entry.at("objectId")));
    if (thing == nullptr && !std::exchange(has_strangers_, true))
      warn(fmt::format("the trace has objects that the game's room lacks, such as {}; they are left out",
                       entry["objectId"].dump()),
           "the game's :domain names the room, and the trace may be of another");
    if (thing == nullptr || thing->is_fixture) continue;
    record_object(entry, *thing);
    changed.push_back(&bodies_.back());
  }
  if (!first_full_frame_ && frame.at("objects").size() > few_objects) first_full_frame_ = states();
  std::ranges::sort(changed, [](const Body* a, const Body* b) { return a->thing->id < b->thing->id; });
  buildings_.update(changed, history_[agent_].empty() ? nullptr : history_[agent_].back());
  record_buildings();
  ticks_.push_back(frame.value("originalIndex", static_cast<Word>(states())));
}

std::unique_ptr<World> empty_room(const SourcePtr& rooms, const std::string& domain) {
  return std::make_unique<RoomWorld>(read_layout(rooms, domain), rooms->name);
}

std::unique_ptr<World> read_trace(const SourcePtr& trace, const SourcePtr& rooms, const std::string& domain) {
  const json whole = read_json(trace);
  if (!whole.is_array() && !whole.contains("replay") && !whole.contains("states"))
    throw Error({trace, 0}, R"(a trace has a list "states", or recorded frames)");
  std::unique_ptr<World> world = whole.contains("states") ? nullptr : empty_room(rooms, domain);
  try {
    if (!world) {
      world = world_of_facts(whole);
    } else {
      for (const json& frame : whole.is_array() ? whole : whole["replay"])
        dynamic_cast<RoomWorld&>(*world).add_frame(frame);
    }
  } catch (const json::exception& fault) {
    const std::string_view cause = fault.what();
    throw Error(fmt::format("{}{}: {}", trace->name, world ? fmt::format(", frame {}", world->states()) : "",
                            cause.substr(cause.find("] ") + 2)));
  }
  if (world->states() == 0) throw Error({trace, 0}, "this trace has no states");
  return world;
}

}  // namespace gdlz::goals
