#include "laplacian/admm_steps.h"

#include <algorithm>
#include <cmath>

namespace mswdro {

// a <- Q a Q, where Q = I - v v' swaps the last axis with the constant vector.
void ContrastBasis::reflect(Matrix& a) {
  const Index n = a.rows();
  if (normal_.size() != n) {
    normal_.setConstant(n, 1.0 / std::sqrt(static_cast<double>(n)));
    normal_(n - 1) += 1.0;
    normal_ *= std::sqrt(2.0) / normal_.norm();
    image_.resize(n);
  }
  for (Index j = 0; j < n; ++j) {
    image_(j) = a.col(j).dot(normal_);
  }
  image_ -= 0.5 * image_.dot(normal_) * normal_;
  for (Index j = 0; j < n; ++j) {
    a.col(j) -= normal_(j) * image_ + image_(j) * normal_;
  }
}

void ContrastBasis::reduce(const Matrix& a, Matrix& out) {
  full_ = a;
  reflect(full_);
  out = full_.topLeftCorner(a.rows() - 1, a.rows() - 1);
}

void ContrastBasis::lift(const Matrix& a, Matrix& out) {
  out.setZero(a.rows() + 1, a.rows() + 1);
  out.topLeftCorner(a.rows(), a.rows()) = a;
  reflect(out);
}

void AdmmSteps::log_det_step(const Matrix& covariance, double rho,
                             double penalty, AdmmState& state) {
  full_ = (covariance + state.dual) / penalty - state.copy;
  basis_.reduce(full_, reduced_);
  reduced_.diagonal().array() += 2.0 * rho / penalty;  // P' H P = 2 I
  eigen.compute(reduced_);
  spectrum = eigen.values.unaryExpr([penalty](double x) {
    const double root = std::sqrt(x * x + 4.0 / penalty);
    // Of the two equal forms, the one that does not cancel.
    return x > 0.0 ? 2.0 / (penalty * (root + x)) : 0.5 * (root - x);
  });
  compose_spectrum(eigen.vectors, spectrum, scratch_, reduced_);
  basis_.lift(reduced_, state.estimate);
}

void AdmmSteps::shrinkage_step(const Graph& graph, double epsilon,
                               double penalty, AdmmState& state) {
  full_ = state.estimate + state.dual / penalty;
  projection = full_.diagonal().cwiseMax(0.0).asDiagonal();
  for (const auto [low, high] : graph.edges) {
    projection(high, low) = std::min(full_(high, low), 0.0);
    projection(low, high) = projection(high, low);
  }
  const double norm = projection.norm();
  const double threshold = epsilon / penalty;
  shrinkage = norm > threshold ? 1.0 - threshold / norm : 0.0;
  state.copy = shrinkage * projection;
}

void AdmmSteps::dual_step(double penalty, AdmmState& state) {
  state.dual += penalty * (state.estimate - state.copy);
}

}  // namespace mswdro
