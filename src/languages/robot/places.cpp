#include "places.hpp"

#include <fmt/format.h>

namespace gdlz::robot {
namespace {

using Is = Phrase::Is;

template <class Member>
std::vector<Member> as_set(std::vector<Member> members) {
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  return members;
}

template <class Member>
std::vector<Member> combined(Is is, const std::vector<Member>& a, const std::vector<Member>& b) {
  std::vector<Member> result;
  if (is == Is::And) std::ranges::set_intersection(a, b, std::back_inserter(result));
  if (is == Is::Or) std::ranges::set_union(a, b, std::back_inserter(result));
  if (is == Is::Minus) std::ranges::set_difference(a, b, std::back_inserter(result));
  return result;
}

}  // namespace

bool passes(const Phrase& filter, const Item& item) {
  switch (filter.is) {
    case Is::Having: return filter.word == item.colour || filter.word == item.shape;
    case Is::Not: return !passes(filter[0], item);
    case Is::And: return passes(filter[0], item) && passes(filter[1], item);
    case Is::Or: return passes(filter[0], item) || passes(filter[1], item);
    default: return true;
  }
}

Area Places::cells_with(const Phrase& filter) const {
  Area all;
  for (std::size_t item = 1; item <= model.items(); ++item) {
    if (!RobotModel::holds(state, item) && passes(filter, world.start.items[item - 1]))
      all.push_back(model.place(state, item));
  }
  return as_set(all);
}

Area Places::among(Area points, const Phrase& location) const {
  if (location.is == Is::Everywhere) {
    std::erase_if(points, [&](Point point) { return !world.is_free(point); });
    return points;
  }
  const bool is_combined = location.is >= Is::And && location.sort == Phrase::Sort::Area;
  return is_combined ? combined(location.is, among(points, location[0]), among(points, location[1]))
                     : combined(Is::And, points, cells(location));
}

Area Places::free_cells(Point a, Point b) const {
  Area all;
  for (int x = std::max(world.origin.x, std::min(a.x, b.x));
       x <= std::min(world.origin.x + world.width - 1, std::max(a.x, b.x)); ++x) {
    for (int y = std::max(world.origin.y, std::min(a.y, b.y));
         y <= std::min(world.origin.y + world.height - 1, std::max(a.y, b.y)); ++y) {
      if (world.is_free({x, y})) all.push_back({x, y});
    }
  }
  return all;
}

Area Places::cells(const Phrase& location) const {
  Area all;
  if (location.sort == Phrase::Sort::Collection) {
    for (const Area& area : areas(location)) all.insert(all.end(), area.begin(), area.end());
    return as_set(all);
  }
  switch (location.is) {
    case Is::At: return {location.point};
    case Is::Current: return {model.place(state, 0)};
    case Is::LoopPoint: return {loop_point};
    case Is::LoopArea: return loop_area;
    case Is::Everywhere:
      return free_cells(world.origin, {world.origin.x + world.width, world.origin.y + world.height});
    case Is::Corners: return free_cells(cells(location[0])[0], cells(location[1])[0]);
    case Is::Containing: return among(cells_with(location[1]), location[0]);
    case Is::Room:
      if (!world.rooms.contains(location.word))
        throw Error({program, location.offset}, fmt::format("this world has no {}", location.word));
      return world.rooms.at(location.word);
    case Is::List:
      for (const Phrase& point : location.parts) all.push_back(cells(point)[0]);
      return as_set(all);
    default: return combined(location.is, cells(location[0]), cells(location[1]));
  }
}

std::vector<Area> Places::areas(const Phrase& collection) const {
  std::vector<Area> all;
  if (collection.is == Is::Rooms) {
    for (const auto& room : world.rooms) all.push_back(room.second);
  } else if (collection.is == Is::List) {
    for (const Phrase& area : collection.parts) all.push_back(cells(area));
  } else if (collection.is == Is::Containing) {
    const Area wanted = cells_with(collection[1]);
    std::ranges::copy_if(areas(collection[0]), std::back_inserter(all),
                         [&](const Area& area) { return !combined(Is::And, wanted, area).empty(); });
  } else {
    all = combined(collection.is, areas(collection[0]), areas(collection[1]));
  }
  return as_set(all);
}

}  // namespace gdlz::robot
