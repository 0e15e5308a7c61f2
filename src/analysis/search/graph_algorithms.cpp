// The StateGraph as a graph of Boost.Graph, and the algorithms that it borrows from there.
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <numeric>

#include "gdlz/analysis/search/state_graph.hpp"

namespace gdlz {
namespace adapter {

struct Edge {
  StateId from = 0;
  const StateId* to = nullptr;
  friend bool operator==(const Edge&, const Edge&) = default;
};

struct MakeEdge {
  StateId from = 0;
  Edge operator()(const StateId& to) const { return {from, &to}; }
};

// NOLINTBEGIN(readability-identifier-naming): Boost.Graph looks for these names.
struct Graph {
  struct traversal_category : boost::incidence_graph_tag, boost::vertex_list_graph_tag {};
  using vertex_descriptor = StateId;
  using edge_descriptor = Edge;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using vertex_iterator = boost::counting_iterator<StateId>;
  using out_edge_iterator = boost::transform_iterator<MakeEdge, const StateId*>;
  using vertices_size_type = std::size_t;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;
  static StateId null_vertex() { return std::numeric_limits<StateId>::max(); }

  const StateGraph& states;
};
// NOLINTEND(readability-identifier-naming)

std::size_t num_vertices(const Graph& graph) { return graph.states.size(); }
std::pair<Graph::vertex_iterator, Graph::vertex_iterator> vertices(const Graph& graph) {
  return {0, static_cast<StateId>(graph.states.size())};
}
std::pair<Graph::out_edge_iterator, Graph::out_edge_iterator> out_edges(StateId from, const Graph& graph) {
  const std::span<const StateId> targets = graph.states.successors(from);
  return {{targets.data(), MakeEdge{from}}, {targets.data() + targets.size(), MakeEdge{from}}};
}
std::size_t out_degree(StateId from, const Graph& graph) { return graph.states.successors(from).size(); }
StateId source(Edge edge, const Graph& /*graph*/) { return edge.from; }
StateId target(Edge edge, const Graph& /*graph*/) { return *edge.to; }

}  // namespace adapter

namespace {

const boost::typed_identity_property_map<StateId> by_id;

// Notes the edge by which each state is first met, and the first edge to a wanted state.
struct Recorder : boost::default_bfs_visitor {
  const std::function<bool(StateId)>& wanted;
  std::vector<adapter::Edge>& met_by;
  adapter::Edge& found;

  void examine_edge(adapter::Edge edge, const auto& /*graph*/) const {
    if (found.to == nullptr && wanted(*edge.to)) found = edge;
  }
  void tree_edge(adapter::Edge edge, const auto& /*graph*/) const { met_by[*edge.to] = edge; }
};

// The search ends when its queue says that it is empty.
struct StoppingQueue : boost::queue<StateId> {
  const adapter::Edge* found = nullptr;
  bool empty() const { return found->to != nullptr || boost::queue<StateId>::empty(); }
};

}  // namespace

void StateGraph::find_components() {
  std::vector<StateId> component(size());
  const std::size_t count = boost::strong_components(
      adapter::Graph{*this}, boost::make_iterator_property_map(component.begin(), by_id),
      boost::vertex_index_map(by_id));
  component_ends_.resize(count);
  for (const StateId number : component) ++component_ends_[number];
  std::exclusive_scan(component_ends_.begin(), component_ends_.end(), component_ends_.begin(), StateId{0});
  by_component_.resize(size());
  for (StateId id = 0; id < size(); ++id) by_component_[component_ends_[component[id]]++] = id;
}

void StateGraph::for_each_component(const std::function<void(const Component&)>& visit) const {
  StateId first = 0;
  for (const StateId end : component_ends_) {
    constexpr StateId between_checks = 1024;
    if (end % between_checks == 0) budget().check_time();
    const std::span<const StateId> states = std::span(by_component_).subspan(first, end - first);
    visit({states, states.size() > 1 || std::ranges::count(successors(states[0]), states[0]) > 0});
    first = end;
  }
}

bool StateGraph::extend(Path& path, const Wanted& wanted, const Allowed& allowed) const {
  const StateId start = find(path.last_state()).value();
  std::vector<adapter::Edge> met_by(size());
  std::vector<boost::default_color_type> colors(size());
  adapter::Edge found;
  StoppingQueue queue;
  queue.found = &found;
  const adapter::Graph whole{*this};
  const std::function<bool(adapter::Edge)> is_allowed = [&](adapter::Edge edge) {
    return !allowed || allowed(edge.from, static_cast<std::size_t>(edge.to - successors(edge.from).data()));
  };
  boost::breadth_first_visit(boost::make_filtered_graph(whole, is_allowed), start, queue,
                             Recorder{{}, wanted, met_by, found},
                             boost::make_iterator_property_map(colors.begin(), by_id));
  if (found.to == nullptr) return false;
  std::vector<adapter::Edge> route{found};
  while (route.back().from != start) route.push_back(met_by[route.back().from]);
  for (auto edge = route.rbegin(); edge != route.rend(); ++edge) {
    path.append(model().move_number(path.last_state(), edge->to - successors(edge->from).data()),
                state(*edge->to));
  }
  return true;
}

}  // namespace gdlz
