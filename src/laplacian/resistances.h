#ifndef MSWDRO_LAPLACIAN_RESISTANCES_H_
#define MSWDRO_LAPLACIAN_RESISTANCES_H_

#include "laplacian/problem.h"
#include "linalg/delayed.h"
#include "linalg/types.h"

namespace mswdro {

// The effective resistances of a graph whose weights change one at a time.
//
// Each change is a rank-one update of the Laplacian's inverse, of which one
// column is kept current. So visit edges in the graph's order.
class Resistances {
 public:
  // Any matrix with the same z() as (L + J)^-1.
  void reset(const Matrix& inverse) {
    inverse_.reset(inverse);
    node_ = -1;
  }

  // No edge at an earlier node will be visited before reset().
  void retire_before(Index node) { inverse_.retire_before(node); }

  double across(Edge edge) {
    if (edge.low != node_) {
      node_ = edge.low;
      inverse_.column(node_, column_);
    }
    return inverse_.diagonal()(edge.low) + inverse_.diagonal()(edge.high) -
           2.0 * column_(edge.high);
  }

  // Adds `change` to the edge's weight.
  void update(Edge edge, double change) {
    const double gain = change / (1.0 + change * across(edge));
    inverse_.column(edge.high, other_);
    other_ = column_ - other_;
    inverse_.update(other_, -gain);
    column_ -= gain * other_(edge.low) * other_;
  }

 private:
  DelayedMatrix inverse_;
  Index node_ = -1;
  Vector column_, other_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_RESISTANCES_H_
