#include "gdlz/kernel/base/components.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace gdlz {

std::vector<std::uint32_t> components_of(std::size_t vertices, const Edges& edges) {
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, edges.begin(),
                                                   edges.end(), vertices);
  std::vector<std::uint32_t> components(vertices);
  if (vertices > 0)
    boost::strong_components(
        graph, boost::make_iterator_property_map(components.begin(), get(boost::vertex_index, graph)));
  return components;
}

}  // namespace gdlz
