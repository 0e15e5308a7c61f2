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

// The queue of the breadth-first search. It reports itself empty once a goal is pushed, to stop the search.
struct Frontier : boost::queue<Cell> {
  std::function<bool(const Cell&)> is_goal;
  std::function<void(const Cell&)> on_push;
  std::optional<Cell> found;

  void push(const Cell& cell) {
    if (!found && is_goal(cell)) found = cell;
    on_push(cell);
    queue::push(cell);
  }
  bool empty() const { return found || queue::empty(); }
};

}  // namespace

Router::Router(const World& world) : world_(world), colours_(world.walls.size()), previous_(colours_.size()) {
  std::ranges::transform(world.walls, colours_.begin(),
                         [](bool is_wall) { return is_wall ? boost::black_color : boost::white_color; });
}

std::optional<std::vector<Point>> Router::shortest_route(Point from, const Area& goals, const Area& avoided) {
  const Grid grid(Cell{{world_.width, world_.height}});
  const auto index = get(boost::vertex_index, grid);
  std::vector<std::uint32_t> coloured;
  const auto note = [&](Point point) { return coloured.emplace_back(world_.cell_of(point)); };
  for (const Point point : avoided) {
    if (world_.is_free(point) && !std::ranges::binary_search(goals, point))
      colours_[note(point)] = boost::black_color;
  }
  Frontier frontier;
  frontier.is_goal = [&](const Cell& cell) {
    return std::ranges::binary_search(goals, point_of(world_, cell));
  };
  frontier.on_push = [&](const Cell& cell) { note(point_of(world_, cell)); };
  const Cell start{{from.x - world_.origin.x, from.y - world_.origin.y}};
  boost::breadth_first_visit(
      grid, start, frontier,
      boost::make_bfs_visitor(boost::record_predecessors(
          boost::make_iterator_property_map(previous_.begin(), index), boost::on_tree_edge())),
      boost::make_iterator_property_map(colours_.begin(), index));
  for (const std::uint32_t cell : coloured) colours_[cell] = boost::white_color;
  if (!frontier.found) return {};
  std::vector<Point> route;
  for (Cell cell = *frontier.found; cell != start; cell = previous_[world_.cell_of(route.back())])
    route.push_back(point_of(world_, cell));
  std::ranges::reverse(route);
  return route;
}

}  // namespace gdlz::robot
