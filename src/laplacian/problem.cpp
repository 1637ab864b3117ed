#include "laplacian/problem.h"

#include <algorithm>

namespace mswdro {

void edge_differences(const Graph& graph, const Matrix& a, Vector& out) {
  out.resize(graph.size());
  for (Index e = 0; e < graph.size(); ++e) {
    const auto [low, high] = graph.edges[e];
    out(e) = a(low, low) + a(high, high) - 2.0 * a(high, low);
  }
}

void build_laplacian(const Graph& graph, const Vector& weights, Matrix& out) {
  out.setZero(graph.nodes, graph.nodes);
  for (Index e = 0; e < graph.size(); ++e) {
    if (weights(e) != 0.0) {
      const auto [low, high] = graph.edges[e];
      out(high, low) = -weights(e);
      out(low, high) = -weights(e);
      out(low, low) += weights(e);
      out(high, high) += weights(e);
    }
  }
}

void node_degrees(const Graph& graph, const Vector& weights, Vector& out) {
  out.setZero(graph.nodes);
  for (Index e = 0; e < graph.size(); ++e) {
    if (weights(e) != 0.0) {
      out(graph.edges[e].low) += weights(e);
      out(graph.edges[e].high) += weights(e);
    }
  }
}

void extract_weights(const Graph& graph, const Matrix& laplacian, Vector& out) {
  out.resize(graph.size());
  for (Index e = 0; e < graph.size(); ++e) {
    out(e) = std::max(0.0, -laplacian(graph.edges[e].high, graph.edges[e].low));
  }
}

void set_cost(const Matrix& covariance, double rho, Problem& problem) {
  const Graph& graph = *problem.graph;
  edge_differences(graph, covariance, problem.cost);
  for (Index e = 0; e < graph.size(); ++e) {
    const auto [low, high] = graph.edges[e];
    const double noise =
        1e-14 * (covariance(low, low) + covariance(high, high));
    problem.cost(e) =
        (problem.cost(e) > noise ? problem.cost(e) : 0.0) + 4.0 * rho;
  }
}

bool is_bounded(const Problem& problem) {
  return problem.epsilon > 0.0 || (problem.cost.array() > 0.0).all();
}

}  // namespace mswdro
