#include "signed/problem.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "linalg/dense.h"
#include "linalg/factor.h"

namespace mswdro {
namespace {

// A node that the others determine, or -1.
Index determined_node(const Matrix& covariance) {
  const Matrix factor = psd_factor(covariance, Space::kFull);
  if (factor.cols() == factor.rows()) {
    return -1;
  }
  // The pivoted factor is triangular but for the rows that are determined.
  Index node = 0;
  (factor.array() != 0.0).rowwise().count().reverse().maxCoeff(&node);
  return factor.rows() - 1 - node;
}

// The same within a set of nodes whose pairs are all candidates. One such set
// grows from each node, by the neighbour that leaves it the most choice.
Index determined_in_clique(const SignedProblem& problem) {
  const Index n = problem.graph->nodes;
  Matrix joined = Matrix::Zero(n, n);
  for (const auto [low, high] : problem.graph->edges) {
    joined(low, high) = joined(high, low) = 1.0;
  }
  Vector covered = Vector::Zero(n);
  for (Index first = 0; first < n; ++first) {
    if (covered(first) > 0.0) {
      continue;
    }
    std::vector<Index> clique{first};
    Vector open = joined.col(first);
    Vector choice = joined * open;
    while (open.sum() > 0.0) {
      Index next = 0;
      ((choice.array() + 1.0) * open.array()).maxCoeff(&next);
      clique.push_back(next);
      for (Index i = 0; i < n; ++i) {
        if (open(i) > joined(i, next)) {
          open(i) = 0.0;
          choice -= joined.col(i);
        }
      }
    }
    const auto size = static_cast<Index>(clique.size());
    Matrix block(size, size);
    for (Index b = 0; b < size; ++b) {
      covered(clique[b]) = 1.0;
      for (Index a = 0; a < size; ++a) {
        block(a, b) = problem.covariance(clique[a], clique[b]);
      }
    }
    const Index node = determined_node(block);
    if (node >= 0) {
      return clique[node];
    }
  }
  return -1;
}

}  // namespace

// All terms but the determinant are homogeneous, and sum to N at the best
// multiple.
double SignedObjective::evaluate(const SignedProblem& problem,
                                 Matrix& precision) {
  const auto nodes = static_cast<double>(precision.rows());
  norm = precision.norm();
  const double linear =
      inner(problem.covariance, precision) + problem.epsilon * norm +
      problem.rho * (precision.cwiseAbs().sum() - precision.trace());
  inverse = precision;
  if (!(linear > 0.0) || !cholesky(inverse)) {
    return std::numeric_limits<double>::infinity();
  }
  multiple_ = nodes / linear;
  precision *= multiple_;
  norm *= multiple_;
  ridge = problem.epsilon / norm;
  log_det = cholesky_log_det(inverse) + nodes * std::log(multiple_);
  return nodes - log_det;
}

double SignedObjective::differentiate(const SignedProblem& problem,
                                      const Matrix& precision) {
  invert_cholesky(inverse, scratch_);
  inverse /= multiple_;
  const auto variances = problem.covariance.diagonal().array();
  scale =
      (variances > 0.0).select(variances, inverse.diagonal().array()).rsqrt();
  double residual = 0.0;
  for (Index i = 0; i < precision.rows(); ++i) {
    residual = std::max(residual, std::abs(gradient(problem, precision, i, i)) *
                                      scale(i) * scale(i));
  }
  for (const auto [low, high] : problem.graph->edges) {
    const double g = gradient(problem, precision, high, low);
    const double k = precision(high, low);
    const double gap = k == 0.0 ? std::abs(g) - problem.rho
                                : std::abs(g + std::copysign(problem.rho, k));
    residual = std::max(residual, gap * scale(low) * scale(high));
  }
  return residual;
}

Index unbounded_node(const SignedProblem& problem) {
  const Matrix& covariance = problem.covariance;
  const Index n = covariance.rows();
  Index node = 0;
  if (problem.epsilon > 0.0) {
    return -1;
  }
  if (covariance.diagonal().minCoeff(&node) <= 0.0) {
    return node;
  }
  if (problem.rho > 0.0) {
    return -1;
  }
  node = determined_node(covariance);
  return node < 0 || problem.graph->size() == n * (n - 1) / 2
             ? node
             : determined_in_clique(problem);
}

}  // namespace mswdro
