#include "laplacian/start.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace mswdro {
namespace {

constexpr double kAbsent = std::numeric_limits<double>::infinity();
// More start nearer to a dense optimum, and make the first steps dearer.
constexpr Index kNeighbours = 6;

Matrix cost_matrix(const Problem& problem, double shift) {
  const Graph& graph = *problem.graph;
  Matrix cost = Matrix::Constant(graph.nodes, graph.nodes, kAbsent);
  for (Index e = 0; e < graph.size(); ++e) {
    const auto [low, high] = graph.edges[e];
    cost(high, low) = problem.cost(e) + shift;
    cost(low, high) = cost(high, low);
  }
  return cost;
}

// Prim's algorithm; the edges' ends come in either order.
std::vector<Edge> spanning_tree(const Matrix& cost) {
  const int n = static_cast<int>(cost.rows());
  std::vector<int> outside(static_cast<std::size_t>(n) - 1);
  std::iota(outside.begin(), outside.end(), 1);
  std::vector<int> parent(static_cast<std::size_t>(n), 0);
  Vector distance = cost.col(0);
  std::vector<Edge> tree;
  while (!outside.empty()) {
    const auto nearest = std::min_element(
        outside.begin(), outside.end(),
        [&](int a, int b) { return distance(a) < distance(b); });
    const int node = *nearest;
    if (distance(node) == kAbsent) {
      throw std::invalid_argument("the candidate edges are not connected");
    }
    tree.push_back({parent[node], node});
    *nearest = outside.back();
    outside.pop_back();
    for (const int other : outside) {
      if (cost(other, node) < distance(other)) {
        distance(other) = cost(other, node);
        parent[other] = node;
      }
    }
  }
  return tree;
}

// Half a node's mean cost is about its variance plus a constant. Taking that
// from the costs leaves covariances, so that hubs are not everyone's neighbour.
Vector node_offsets(const Matrix& cost) {
  const auto present = cost.array() < kAbsent;
  return present.select(cost, 0.0).colwise().sum().array() /
         present.cast<double>().colwise().sum();
}

}  // namespace

double typical_cost(const Problem& problem) {
  const Matrix cost = cost_matrix(problem, 0.0);
  double sum = 0.0;
  double count = 0.0;
  for (const Edge& edge : spanning_tree(cost)) {
    if (cost(edge.low, edge.high) > 0.0) {
      sum += std::log(cost(edge.low, edge.high));
      count += 1.0;
    }
  }
  return count > 0.0 ? std::exp(sum / count) : 0.0;
}

Vector starting_weights(const Problem& problem) {
  const Graph& graph = *problem.graph;
  const Index n = graph.nodes;
  // On a regular graph, the norm adds about this much to each edge's slope.
  const double shift =
      2.0 * problem.epsilon / std::sqrt(static_cast<double>(n));
  const Matrix cost = cost_matrix(problem, shift);
  Matrix chosen = Matrix::Zero(n, n);
  for (const Edge& edge : spanning_tree(cost)) {
    chosen(edge.low, edge.high) = 1.0;
  }
  const Vector offset = node_offsets(cost);
  const Index count = std::min(kNeighbours, n - 1);
  std::vector<Index> order(static_cast<std::size_t>(n));
  Vector score(n);
  for (Index i = 0; i < n; ++i) {
    score = cost.col(i) - offset;
    std::iota(order.begin(), order.end(), 0);
    std::partial_sort(order.begin(), order.begin() + count, order.end(),
                      [&](Index a, Index b) { return score(a) < score(b); });
    for (Index k = 0; k < count; ++k) {
      chosen(order[k], i) = 1.0;
    }
  }
  Vector weights = Vector::Zero(graph.size());
  for (Index e = 0; e < graph.size(); ++e) {
    const auto [low, high] = graph.edges[e];
    if (chosen(high, low) + chosen(low, high) > 0.0) {
      weights(e) = 1.0 / cost(high, low);
    }
  }
  // At the optimum the weights times their slopes sum to N - 1.
  return weights * (static_cast<double>(n - 1) /
                    static_cast<double>((weights.array() > 0.0).count()));
}

}  // namespace mswdro
