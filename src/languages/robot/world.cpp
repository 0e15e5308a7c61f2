#include "gdlz/languages/robot/world.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "gdlz/kernel/base/json_text.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/rational.hpp"
#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz::robot {
namespace {

using nlohmann::json;

int coordinate(const std::string& text, const Place& place) {
  const std::optional<Rational> value = Rational::parse(text);
  if (!value || !value->is_whole() || abs(value->floor()) > farthest)
    throw Error(place, fmt::format("'{:.40}' is not a whole number within the limit of {}", text, farthest));
  return static_cast<int>(value->floor().word());
}

std::string plain_word(const std::string& text, const Place& place) {
  if (text.empty() || name_length(text) != text.size())
    throw Error(place, fmt::format("'{:.40}' is not one word", text));
  return lower_case(text);
}

void make_grid(World& world, const Place& place) {
  const Integer cells = Integer(world.width) * world.height;
  if (world.width < 1 || world.height < 1 || cells > limits::world_cells)
    throw Error(place, fmt::format("a world has from 1 cell to the limit of {}", limits::world_cells));
  world.walls.resize(cells.to_size());
}

Point grid_point(const World& world, Point point, const Place& place) {
  if (!world.contains(point)) throw Error(place, point.str() + " is off the grid");
  return point;
}

Point free_point(const World& world, Point point, const Place& place) {
  if (!world.is_free(grid_point(world, point, place))) throw Error(place, point.str() + " is a wall");
  return point;
}

Item item_at(Point point, const std::string& colour, const std::string& shape, const Place& place) {
  const Item item{point, plain_word(colour, place), plain_word(shape, place)};
  if (std::ranges::count(usual_shapes, item.colour) > 0 || item.colour == "room")
    throw Error(place, fmt::format("'{}' is no colour", item.colour));
  if (std::ranges::count(usual_colours, item.shape) > 0 || item.shape == "room")
    throw Error(place, fmt::format("'{}' is no shape", item.shape));
  return item;
}

World from_json(const SourcePtr& source) try {
  const json whole = read_json(source);
  const auto place_of = [&](const std::string& key) {
    return Place{source, std::min(source->text.find('"' + key + '"'), source->text.size())};
  };
  const auto point_of = [](const json& pair, const Place& place) {
    if (!pair.is_array() || pair.size() != 2) throw Error(place, "a point is a list of two numbers");
    return Point{coordinate(pair[0].dump(), place), coordinate(pair[1].dump(), place)};
  };
  const std::vector<std::string> keys{"width", "height", "origin", "robot", "walls", "items", "rooms"};
  for (const auto& member : whole.get_ref<const json::object_t&>()) {
    if (std::ranges::count(keys, member.first) == 0)
      throw Error(place_of(member.first), fmt::format("a world has no key '{}'", member.first),
                  did_you_mean(member.first, keys));
  }
  World world{coordinate(whole.at("width").dump(), place_of("width")),
              coordinate(whole.at("height").dump(), place_of("height"))};
  if (whole.contains("origin")) world.origin = point_of(whole["origin"], place_of("origin"));
  make_grid(world, place_of("width"));
  for (const Place place = place_of("walls"); const json& wall : whole.value("walls", json::array())) {
    world.walls[world.cell_of(grid_point(world, point_of(wall, place), place))] = true;
  }
  world.start.robot = free_point(world, point_of(whole.at("robot"), place_of("robot")), place_of("robot"));
  for (const Place place = place_of("items"); const json& item : whole.value("items", json::array())) {
    world.start.items.push_back(item_at(free_point(world, point_of(item.at("at"), place), place),
                                        item.at("color"), item.at("shape"), place));
  }
  const json rooms = whole.value("rooms", json::object());
  for (const Place place = place_of("rooms");
       const auto& [name, cells] : rooms.get_ref<const json::object_t&>()) {
    Area& room = world.rooms[plain_word(name, place)];
    for (const json& cell : cells) room.push_back(grid_point(world, point_of(cell, place), place));
  }
  return world;
} catch (const json::exception& fault) {
  const std::string_view cause = fault.what();
  throw Error({source, 0}, fmt::format("this is no world: {}", cause.substr(cause.find("] ") + 2)));
}

class MapReader {
 public:
  explicit MapReader(const SourcePtr& source) : source_(source), rest_(source->text) {}

  World read() {
    if (next_entry() != std::vector<std::string>{"map"})
      throw Error(place_, "a text map starts with the line 'map'");
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\n")));
    std::vector<std::pair<std::string_view, Place>> rows;
    for (std::string_view row; !(row = next_line()).empty();) rows.emplace_back(row, place_);
    World world{rows.empty() ? 0 : static_cast<int>(rows[0].first.size()), static_cast<int>(rows.size())};
    make_grid(world, place_);
    for (int y = world.height; const auto& [row, place] : rows) add_row(world, --y, row, place);
    bool has_robot = false;
    for (std::vector<std::string> words; !(words = next_entry()).empty();) {
      const bool is_robot = words[0] == "robot" && words.size() == 3 && !std::exchange(has_robot, true);
      if (!is_robot && (words[0] != "item" || words.size() != 5))
        throw Error(place_, "after the map come one line 'robot X Y' and lines 'item X Y COLOUR SHAPE'");
      const Point point =
          free_point(world, {coordinate(words[1], place_), coordinate(words[2], place_)}, place_);
      is_robot ? static_cast<void>(world.start.robot = point)
               : world.start.items.push_back(item_at(point, words[3], words[4], place_));
    }
    if (!has_robot) throw Error(place_, "the map has no line 'robot X Y'");
    return world;
  }

 private:
  std::string_view next_line() {
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
    place_ = {source_, static_cast<std::size_t>(line.data() - source_->text.data())};
    return line.substr(0, line.find_last_not_of(" \t") + 1);
  }

  std::vector<std::string> next_entry() {
    std::vector<std::string> words;
    while (words.empty() && !rest_.empty()) {
      const std::string_view line = next_line();
      std::istringstream stream(std::string(line.substr(0, line.find('#'))));
      for (std::string word; stream >> word;) words.push_back(word);
    }
    return words;
  }

  void add_row(World& world, int y, std::string_view row, const Place& place) const {
    const std::size_t stray = row.find_first_not_of("#.123456789");
    if (stray != std::string_view::npos)
      throw Error({source_, place.offset + stray}, "a cell is '#', '.' or the digit of its room",
                  "an empty line ends the map");
    if (std::cmp_not_equal(row.size(), world.width))
      throw Error(place, fmt::format("this row has {}, but the first has {}", counted(row.size(), "cell"),
                                     world.width));
    for (int x = 0; const char cell : row) {
      world.walls[world.cell_of({x, y})] = cell == '#';
      if (cell != '#' && cell != '.') world.rooms[std::string("room") + cell].push_back({x, y});
      ++x;
    }
  }

  const SourcePtr& source_;
  std::string_view rest_;
  Place place_{source_, 0};
};

}  // namespace

std::string Point::str() const { return fmt::format("[{}, {}]", x, y); }

World read_world(const SourcePtr& source) {
  const std::size_t first = source->text.find_first_not_of(" \t\n");
  World world =
      first != std::string::npos && source->text[first] == '{' ? from_json(source) : MapReader(source).read();
  for (auto& room : world.rooms) {
    std::ranges::sort(room.second);
    room.second.erase(std::ranges::unique(room.second).begin(), room.second.end());
  }
  return world;
}

}  // namespace gdlz::robot
