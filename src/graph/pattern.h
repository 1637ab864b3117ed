#ifndef MSWDRO_GRAPH_PATTERN_H_
#define MSWDRO_GRAPH_PATTERN_H_

#include <cstddef>
#include <numeric>
#include <vector>

#include "graph/graph.h"
#include "linalg/backend.h"

namespace mswdro {

// A working set of edges in compressed columns, for the sparse kernels.
class Pattern {
 public:
  // `edges` are in the order of a Graph's.
  void reset(Index nodes, const std::vector<Edge>& edges) {
    start_.assign(static_cast<std::size_t>(nodes) + 1, 0);
    for (const Edge& edge : edges) {
      ++start_[edge.low + 1];
      ++start_[edge.high + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    cursor_ = start_;
    neighbour_.resize(2 * edges.size());
    slot_edge_.resize(2 * edges.size());
    values.resize(2 * edges.size());
    for (int k = 0; k < static_cast<int>(edges.size()); ++k) {
      const auto [low, high] = edges[k];
      neighbour_[cursor_[low]] = high;
      slot_edge_[cursor_[low]++] = k;
      neighbour_[cursor_[high]] = low;
      slot_edge_[cursor_[high]++] = k;
    }
  }

  // The graph with one value for each edge; valid until the next call.
  SparseView fill(const double* of_edges) {
    for (std::size_t slot = 0; slot < values.size(); ++slot) {
      values[slot] = of_edges[slot_edge_[slot]];
    }
    return {start_.data(), neighbour_.data(), values.data()};
  }

  std::vector<double> values;

 private:
  std::vector<int> start_, neighbour_, slot_edge_, cursor_;
};

}  // namespace mswdro

#endif  // MSWDRO_GRAPH_PATTERN_H_
