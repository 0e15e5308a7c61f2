#include "layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz::goals {
namespace {

class LayoutReader {
 public:
  LayoutReader(const SourcePtr& source, std::string room) : source_(source), room_(std::move(room)) {}

  RoomLayout layout;
  std::vector<std::string> rooms;

  void read(const SExpr& entry, bool applies) {
    const std::string word = entry.word();
    if (word == "room") {
      rooms.push_back(name(entry, 1));
      const bool is_ours = applies && rooms.back() == room_;
      for (const SExpr& inner : std::span(entry.items).subspan(2)) read(inner, is_ours);
    } else if (word == "object" || word == "fixture") {
      const Thing thing = read_thing(entry);
      layout.subtypes[thing.type];
      if (applies) layout.things.push_back(thing);
    } else if (applies) {
      read_setting(word, entry);
    }
  }

 private:
  [[noreturn]] void refuse(const SExpr& where, const std::string& cause) const {
    throw Error({source_, where.offset}, cause);
  }

  std::string name(const SExpr& list, std::size_t position) const {
    if (position >= list.items.size() || list[position].is_list())
      refuse(list, fmt::format("'{}' needs a name or number as its part {}", list.word(), position));
    return std::string(list[position].text);
  }

  std::vector<std::string> names(const SExpr& list, std::size_t first) const {
    std::vector<std::string> all;
    for (std::size_t i = first; i < list.items.size(); ++i) all.push_back(name(list, i));
    return all;
  }

  Rational number(const SExpr& list, std::size_t position) const {
    const std::optional<Rational> value = Rational::parse(name(list, position));
    if (!value) refuse(list[position], "a number is needed here");
    return *value;
  }

  Box box(const SExpr& list, std::size_t first) const {
    Box read;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      read.centre.at(axis) = number(list, first + axis).to_double();
      read.extents.at(axis) = number(list, first + 3 + axis).to_double();
    }
    return read;
  }

  void read_setting(const std::string& word, const SExpr& entry) {
    constexpr int most_buildings = 1000;
    if (word == "type") {
      std::ranges::copy(names(entry, 2), std::back_inserter(layout.subtypes[name(entry, 1)]));
    } else if (word == "furniture") {
      std::ranges::copy(names(entry, 1), std::inserter(layout.furniture, layout.furniture.end()));
    } else if (word == "colours") {
      layout.colours = names(entry, 1);
    } else if (word == "seconds-per-tick") {
      layout.seconds_per_tick = number(entry, 1);
    } else if (word == "buildings") {
      if (number(entry, 1) < 0 || number(entry, 1) > most_buildings)
        refuse(entry, fmt::format("a room has up to {} buildings", most_buildings));
      layout.buildings = number(entry, 1).floor().to_size();
    } else if (word == "rug-patch") {
      layout.rug.push_back({name(entry, 1), box(entry, 2)});
    } else {
      refuse(entry, "a room's data has no such entry");
    }
  }

  Thing read_thing(const SExpr& entry) const {
    Thing thing{.id = name(entry, 1), .type = name(entry, 2), .is_fixture = entry.word() == "fixture"};
    static const std::map<std::string, Thing::Role> roles{{"wall", Thing::Role::Wall},
                                                          {"door", Thing::Role::Door},
                                                          {"floor", Thing::Role::Floor},
                                                          {"rug", Thing::Role::Rug}};
    if (const auto found = roles.find(thing.type); found != roles.end()) thing.role = found->second;
    for (const SExpr& detail : std::span(entry.items).subspan(3)) {
      const std::string word = detail.word();
      if (word == "name" || word == "colour") {
        (word == "name" ? thing.name : thing.colour) = name(detail, 1);
      } else if (word == "flattened" || word == "lowered") {
        (word == "lowered" ? thing.lowered : thing.flattened) = number(detail, 1).to_double();
      } else if (word == "box") {
        thing.box = box(detail, 1);
      } else if (word == "axis" && (name(detail, 1) == "x" || name(detail, 1) == "z")) {
        thing.axis = name(detail, 1) == "x" ? 0 : 2;
      } else if (word == "touched-as") {
        thing.touched_as = names(detail, 1);
      } else if (word == "container") {
        thing.is_container = true;
      } else {
        refuse(detail, "an object has no such detail");
      }
    }
    if (thing.is_fixture && !thing.box) refuse(entry, "a fixture needs a box");
    return thing;
  }

  const SourcePtr& source_;
  std::string room_;
};

}  // namespace

void check_rooms(const SourcePtr& rooms) {
  LayoutReader reader(rooms, "");
  for (const SExpr& entry : read_sexprs(rooms)) reader.read(entry, true);
  for (const std::string& room : reader.rooms) empty_room(rooms, room);
}

RoomLayout read_layout(const SourcePtr& source, const std::string& domain) {
  const std::string room = domain.substr(0, domain.find('-'));
  LayoutReader reader(source, room);
  for (const SExpr& entry : read_sexprs(source)) reader.read(entry, true);
  if (std::ranges::count(reader.rooms, room) > 0) return std::move(reader.layout);
  throw Error(
      {}, fmt::format("{} has no room '{}', which the game's domain names", source->name, room),
      fmt::format("it has {}; --rooms gives other data, and --on a game", fmt::join(reader.rooms, ", ")));
}

}  // namespace gdlz::goals
