#include "routes.hpp"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/grid_graph.hpp>

namespace gdlz::robot {
namespace {

using Grid = boost::grid_graph<2, int>;
using Cell = boost::graph_traits<Grid>::vertex_descriptor;

Point point_of(const World& world, const Cell& cell) {
  return {world.origin.x + cell[0], world.origin.y + cell[1]};
}

// Runs dry once a goal has been put in, which ends the search.
struct Frontier : boost::queue<Cell> {
  std::function<bool(const Cell&)> is_goal;
  std::optional<Cell> found;

  void push(const Cell& cell) {
    if (!found && is_goal(cell)) found = cell;
    queue::push(cell);
  }
  bool empty() const { return found || queue::empty(); }
};

}  // namespace

std::optional<std::vector<Point>> shortest_route(const World& world, Point from, const Area& goals,
                                                 const Area& avoided) {
  const Grid grid(Cell{{world.width, world.height}});
  const auto index = get(boost::vertex_index, grid);
  // What cannot be entered counts as searched already.
  std::vector<boost::default_color_type> colours(world.walls.size());
  std::ranges::transform(world.walls, colours.begin(),
                         [](bool is_wall) { return is_wall ? boost::black_color : boost::white_color; });
  for (const Point point : avoided) {
    if (world.contains(point) && !std::ranges::binary_search(goals, point))
      colours[world.cell_of(point)] = boost::black_color;
  }
  std::vector<Cell> previous(colours.size());
  Frontier frontier;
  frontier.is_goal = [&](const Cell& cell) {
    return std::ranges::binary_search(goals, point_of(world, cell));
  };
  const Cell start{{from.x - world.origin.x, from.y - world.origin.y}};
  boost::breadth_first_visit(
      grid, start, frontier,
      boost::make_bfs_visitor(boost::record_predecessors(
          boost::make_iterator_property_map(previous.begin(), index), boost::on_tree_edge())),
      boost::make_iterator_property_map(colours.begin(), index));
  if (!frontier.found) return {};
  std::vector<Point> route;
  for (Cell cell = *frontier.found; cell != start; cell = previous[world.cell_of(route.back())])
    route.push_back(point_of(world, cell));
  std::ranges::reverse(route);
  return route;
}

}  // namespace gdlz::robot
