#include "signed/problem.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/dense.h"
#include "linalg/factor.h"

namespace mswdro {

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
  if (problem.rho > 0.0 || problem.graph->size() < n * (n - 1) / 2) {
    return -1;
  }
  const Matrix factor = psd_factor(covariance, Space::kFull);
  if (factor.cols() == n) {
    return -1;
  }
  // The pivoted factor is triangular but for the rows that are determined.
  (factor.array() != 0.0).rowwise().count().reverse().maxCoeff(&node);
  return n - 1 - node;
}

}  // namespace mswdro
