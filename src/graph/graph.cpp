#include "graph/graph.h"

namespace mswdro {

namespace {

template <typename Mask>
Graph graph_of(const Mask& mask) {
  Graph graph;
  graph.nodes = mask.rows();
  graph.edges.reserve((mask.array() != 0.0).count() / 2);
  for (int low = 0; low < graph.nodes; ++low) {
    for (int high = low + 1; high < graph.nodes; ++high) {
      if (mask(high, low) != 0.0) {
        graph.edges.push_back({low, high});
      }
    }
  }
  return graph;
}

}  // namespace

Graph complete_graph(Index nodes) {
  return graph_of(Matrix::Ones(nodes, nodes));
}

Graph masked_graph(const Matrix& mask) { return graph_of(mask); }

Eigen::MatrixXi edge_index(const Graph& graph) {
  Eigen::MatrixXi index =
      Eigen::MatrixXi::Constant(graph.nodes, graph.nodes, -1);
  for (int e = 0; e < graph.size(); ++e) {
    const auto [low, high] = graph.edges[e];
    index(low, high) = index(high, low) = e;
  }
  return index;
}

}  // namespace mswdro
