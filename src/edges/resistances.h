#ifndef MSWDRO_EDGES_RESISTANCES_H_
#define MSWDRO_EDGES_RESISTANCES_H_

#include "linalg/types.h"
#include "solver/problem.h"

namespace mswdro {

// The effective resistances of a graph whose weights change one at a time.
//
// Each change is a rank-one update of the Laplacian's inverse. Only the
// diagonal and one column follow at once; the rest waits for a batch of
// updates, which is one matrix product. So visit edges in the graph's order.
class Resistances {
 public:
  // Any matrix with the same z() as (L + J)^-1.
  void reset(const Matrix& inverse);

  double across(Edge edge) {
    if (edge.low != node_) {
      node_ = edge.low;
      current_column(node_, column_);
    }
    return diagonal_(edge.low) + diagonal_(edge.high) -
           2.0 * column_(edge.high);
  }

  // Adds `change` to the edge's weight.
  void update(Edge edge, double change);

 private:
  void current_column(Index node, Vector& out) const;

  // The inverse is inverse_ - left_ right_', over the first pending_ columns.
  Matrix inverse_, left_, right_;
  Index pending_ = 0;
  Index node_ = -1;
  Vector diagonal_, column_, other_;
};

}  // namespace mswdro

#endif  // MSWDRO_EDGES_RESISTANCES_H_
