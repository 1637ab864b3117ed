#include "laplacian/objective.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/dense.h"

namespace mswdro {

double Objective::evaluate(const Problem& problem, const Vector& weights) {
  const Graph& graph = *problem.graph;
  build_laplacian(graph, weights, inverse);
  degrees = inverse.diagonal();
  norm = std::sqrt(degrees.squaredNorm() + 2.0 * weights.squaredNorm());
  degrees.maxCoeff(&ground_);
  inverse.row(ground_).setZero();
  inverse.col(ground_).setZero();
  inverse(ground_, ground_) = 1.0;
  bool connected = cholesky(inverse);
  // A component without the ground leaves a pivot that is only rounding.
  for (Index i = 0; connected && i < graph.nodes; ++i) {
    connected =
        i == ground_ || inverse(i, i) * inverse(i, i) > 1e-14 * degrees(i);
  }
  if (!connected) {
    log_det = -std::numeric_limits<double>::infinity();
    return -log_det;
  }
  log_det =
      cholesky_log_det(inverse) + std::log(static_cast<double>(graph.nodes));
  return problem.cost.dot(weights) - log_det + problem.epsilon * norm;
}

double Objective::differentiate(const Problem& problem, const Vector& weights) {
  const Graph& graph = *problem.graph;
  invert_cholesky(inverse, scratch_);
  inverse(ground_, ground_) = 0.0;
  edge_differences(graph, inverse, resistance);
  slope = problem.cost;
  if (problem.epsilon > 0.0) {
    const double scale = problem.epsilon / norm;
    for (Index e = 0; e < graph.size(); ++e) {
      const auto [low, high] = graph.edges[e];
      slope(e) += scale * (degrees(low) + degrees(high) + 2.0 * weights(e));
    }
  }
  gradient = slope - resistance;
  return (weights.array() * slope.array())
      .min(gradient.array() / slope.array())
      .abs()
      .maxCoeff();
}

}  // namespace mswdro
