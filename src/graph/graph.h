// The pairs of nodes that may be edges.
#ifndef MSWDRO_GRAPH_GRAPH_H_
#define MSWDRO_GRAPH_GRAPH_H_

#include <vector>

#include "linalg/types.h"

namespace mswdro {

struct Edge {
  int low;
  int high;
};

// Candidate edges in the order of R's lower.tri(): by `low`, then by `high`.
struct Graph {
  Index nodes = 0;
  std::vector<Edge> edges;

  Index size() const { return static_cast<Index>(edges.size()); }
};

Graph complete_graph(Index nodes);

// The pairs where `mask` is not zero.
Graph masked_graph(const Matrix& mask);

// Each pair's place among the edges, or -1.
Eigen::MatrixXi edge_index(const Graph& graph);

}  // namespace mswdro

#endif  // MSWDRO_GRAPH_GRAPH_H_
