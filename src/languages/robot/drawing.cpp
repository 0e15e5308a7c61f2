#include <fmt/format.h>

#include "gdlz/kernel/base/escape.hpp"
#include "gdlz/languages/robot/world.hpp"

namespace gdlz::robot {
namespace {

constexpr int cell = 40;
constexpr int margin = 30;

std::string item_shape(const Item& item, double x, double y) {
  static const std::set<std::string> known{"red",    "blue", "green",  "yellow", "black", "gray",
                                           "orange", "pink", "purple", "white",  "brown"};
  std::string outline = fmt::format("M{} {}h12v12h-12z", x - 6, y - 6);
  if (item.shape == "triangle") outline = fmt::format("M{} {}l7 13h-14z", x, y - 7);
  if (item.shape == "circle") outline = fmt::format("M{} {}a6 6 0 1 0 12 0a6 6 0 1 0 -12 0", x - 6, y);
  return fmt::format(R"(<path d="{}" fill="{}" stroke="black"><title>{}</title></path>)"
                     "\n",
                     outline, known.contains(item.colour) ? item.colour : "none",
                     xml_text(item.colour + " " + item.shape));
}

}  // namespace

std::string draw_as_text(const World& world, const Scene& scene, const std::vector<Point>& route) {
  constexpr int widest = 50;
  if (world.width > widest || world.height > 2 * widest)
    return fmt::format("(a grid of {} by {} is too large to draw here)\n", world.width, world.height);
  std::string signs(world.walls.size(), '.');
  for (std::size_t at = 0; at < signs.size(); ++at) signs[at] = world.walls[at] ? '#' : '.';
  for (const auto& [name, room] : world.rooms) {
    for (const Point point : room) {
      if (world.is_free(point) && name.back() >= '0' && name.back() <= '9')
        signs[world.cell_of(point)] = name.back();
    }
  }
  for (const Point point : route) signs[world.cell_of(point)] = '*';
  std::string legend = "@ robot  * route  # wall  1-9 rooms  o items\n";
  for (const Item& item : scene.items) {
    signs[world.cell_of(item.at)] = 'o';
    legend += fmt::format("  item{}, a {} {}, {}\n", &item - scene.items.data() + 1, item.colour, item.shape,
                          item.is_held ? "is held" : "is at " + item.at.str());
  }
  signs[world.cell_of(scene.robot)] = '@';
  std::string text;
  for (int y = world.origin.y + world.height; y-- > world.origin.y;) {
    text += fmt::format("{:>3} ", y);
    for (int x = 0; x < world.width; ++x)
      text += fmt::format("{:>3}", signs[world.cell_of({world.origin.x + x, y})]);
    text += '\n';
  }
  text += "    ";
  for (int x = 0; x < world.width; ++x) text += fmt::format("{:>3}", world.origin.x + x);
  return text + "\n" + legend;
}

std::string draw_as_svg(const World& world, const Scene& scene, const std::vector<Point>& route) {
  const auto x_of = [&](Point point) { return margin + (point.x - world.origin.x) * cell + cell / 2; };
  const auto y_of = [&](Point point) {
    return 10 + (world.origin.y + world.height - point.y) * cell - cell / 2;
  };
  const auto square = [&](Point point) {
    return fmt::format("M{0} {1}h{2}v{2}h-{2}z", x_of(point) - cell / 2, y_of(point) - cell / 2, cell);
  };
  const auto label = [](int x, int y, const std::string& text) {
    return fmt::format(R"(<text x="{}" y="{}">{}</text>)"
                       "\n",
                       x, y, xml_text(text));
  };
  std::string floors;
  std::string walls;
  std::string lines;
  std::string labels;
  for (const auto& [name, room] : world.rooms) {
    for (const Point point : room) floors += square(point);
    if (!room.empty()) labels += label(x_of(room[0]), y_of(room[0]) + 17, name);
  }
  for (Point point = world.origin; point.x < world.origin.x + world.width; ++point.x) {
    for (point.y = world.origin.y; point.y < world.origin.y + world.height; ++point.y) {
      if (!world.is_free(point)) walls += square(point);
      if (point.x != world.origin.x) continue;
      labels += label(margin / 2, y_of(point) + 4, std::to_string(point.y));
      lines += fmt::format("M{} {}h{}", margin, y_of(point) + cell / 2, world.width * cell);
    }
    labels += label(x_of(point), y_of(world.origin) + cell, std::to_string(point.x));
    lines += fmt::format("M{} 10v{}", x_of(point) - cell / 2, world.height * cell);
  }
  std::string way;
  for (const Point point : route) way += fmt::format("{},{} ", x_of(point), y_of(point));
  std::string things = fmt::format(
      R"(<circle cx="{}" cy="{}" r="5" fill="#0072b2"/><circle cx="{}" cy="{}" r="17" fill="#cfe8f7" stroke="#0072b2" stroke-width="3"/>)"
      "\n",
      x_of(route.at(0)), y_of(route.at(0)), x_of(scene.robot), y_of(scene.robot));
  std::map<Point, int> piled;
  for (const Item& item : scene.items) {
    const int place = piled[item.at]++;
    things +=
        item_shape(item, x_of(item.at) - 7 + 14 * (place % 2), y_of(item.at) - 7 + 14 * (place / 2 % 2));
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" font-size="11" text-anchor="middle">
<rect width="100%" height="100%" fill="white"/><path d="{}" fill="#f4eedc"/><path d="{}" stroke="#ddd"/><path d="{}" fill="#555"/>
<polyline points="{}" fill="none" stroke="#0072b2" stroke-width="3" stroke-linejoin="round"/>
{}{}</svg>
)",
      world.width * cell + margin + 10, world.height * cell + margin + 10, floors, lines, walls, way, labels,
      things);
}

}  // namespace gdlz::robot
