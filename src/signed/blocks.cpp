#include "signed/blocks.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace mswdro {
namespace {

// The first node of each node's block.
std::vector<int> block_roots(const SignedProblem& problem) {
  std::vector<int> roots(static_cast<std::size_t>(problem.graph->nodes));
  std::iota(roots.begin(), roots.end(), 0);
  const auto find = [&](int node) {
    while (roots[node] != node) {
      node = roots[node] = roots[roots[node]];
    }
    return node;
  };
  for (const auto [low, high] : problem.graph->edges) {
    if (std::abs(problem.covariance(high, low)) > problem.rho) {
      const int a = find(low);
      const int b = find(high);
      roots[std::max(a, b)] = std::min(a, b);
    }
  }
  for (int& root : roots) {
    root = roots[root];
  }
  return roots;
}

Matrix part_of(const Matrix& whole, const std::vector<int>& nodes) {
  const auto size = static_cast<Index>(whole.size() > 0 ? nodes.size() : 0);
  return Matrix::NullaryExpr(
      size, size, [&](Index i, Index j) { return whole(nodes[i], nodes[j]); });
}

}  // namespace

SignedStatus solve_blocks(const SignedProblem& problem,
                          const SolverOptions& options, Runtime& runtime,
                          Matrix& precision) {
  SignedSolver solver;
  const std::vector<int> roots = block_roots(problem);
  if (problem.epsilon > 0.0 || problem.rho == 0.0 ||
      unbounded_node(problem) >= 0 ||
      *std::max_element(roots.begin(), roots.end()) == 0) {
    return solver.solve(problem, options, runtime, precision);
  }
  std::vector<std::vector<int>> members(roots.size());
  std::vector<Graph> graphs(roots.size());
  std::vector<int> places;
  for (const int root : roots) {
    members[root].push_back(static_cast<int>(places.size()));
    places.push_back(static_cast<int>(graphs[root].nodes++));
  }
  for (const auto [low, high] : problem.graph->edges) {
    if (roots[low] == roots[high]) {
      graphs[roots[low]].edges.push_back({places[low], places[high]});
    }
  }
  const Matrix start = std::exchange(
      precision, Matrix::Zero(problem.graph->nodes, problem.graph->nodes));
  SignedStatus all;
  all.converged = true;
  all.objective = all.kkt = 0.0;
  for (std::size_t b = 0; b < members.size(); ++b) {
    const std::vector<int>& nodes = members[b];
    if (nodes.empty()) {
      continue;
    }
    Matrix part = part_of(start, nodes);
    const SignedStatus status = solver.solve(
        {&graphs[b], part_of(problem.covariance, nodes), problem.rho}, options,
        runtime, part);
    for (Index j = 0; j < part.cols(); ++j) {
      for (Index i = 0; i < part.rows(); ++i) {
        precision(nodes[i], nodes[j]) = part(i, j);
      }
    }
    all.converged = all.converged && status.converged;
    all.iterations = std::max(all.iterations, status.iterations);
    all.kkt = std::max(all.kkt, status.kkt);
    all.objective += status.objective;
  }
  return all;
}

}  // namespace mswdro
