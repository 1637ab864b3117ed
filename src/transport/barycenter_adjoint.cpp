#include "transport/barycenter_adjoint.h"

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {
namespace {

// Bounds the cost of a gradient where the barycenter is nearly degenerate.
constexpr int kMaxIterations = 500;

}  // namespace

// The divided differences of -x^(-1/2) at y_i^2 and y_j^2 are
// 1 / (y_i y_j (y_i + y_j)), which needs no gap between eigenvalues.
void BarycenterAdjoint::linearize(Barycenter& barycenter, const Vector& weights,
                                  const Matrix& factor) {
  complement_.setIdentity(factor.rows(), factor.rows());
  differences_.resize(static_cast<std::size_t>(barycenter.size()));
  for (Index m = 0; m < barycenter.size(); ++m) {
    TransportMap& site = barycenter.site(m);
    site.diagonalize(factor);
    complement_ -= weights(m) * site.map();
    const auto y = site.root().diagonal().array();
    differences_[m].resize(y.size(), y.size());
    for (Index j = 0; j < y.size(); ++j) {
      differences_[m].col(j) = weights(m) / (y * y(j) * (y + y(j)));
    }
  }
}

// image_ = A(direction_)
void BarycenterAdjoint::apply(Barycenter& barycenter, const Matrix& factor) {
  multiply(direction_, kPlain, factor, kTransposed, term_);
  change_ = term_ + term_.transpose();
  response_.setZero(factor.rows(), factor.rows());
  for (Index m = 0; m < barycenter.size(); ++m) {
    if (differences_[m].size() > 0) {
      spectral_derivative(barycenter.site(m).factor(), differences_[m], change_,
                          scratch_, rotated_, term_);
      response_ += term_;
    }
  }
  multiply(response_, kPlain, factor, kPlain, image_);
  multiply_add(complement_, kPlain, direction_, kPlain, image_);
}

Vector BarycenterAdjoint::gradient(Barycenter& barycenter,
                                   const Vector& weights, const Matrix& factor,
                                   const Matrix& covariance_gradient,
                                   double tolerance) {
  linearize(barycenter, weights, factor);
  multiply(covariance_gradient, kPlain, factor, kPlain, residual_);
  residual_ *= 2.0;
  solution_.setZero(factor.rows(), factor.cols());
  direction_ = residual_;
  double norm = residual_.squaredNorm();
  const double goal = tolerance * tolerance * norm;
  for (int i = 0; i < kMaxIterations && norm > goal; ++i) {
    apply(barycenter, factor);
    const double curvature = inner(direction_, image_);
    // Only rotations of G, which leave S alone, are left.
    if (curvature <= 1e-12 * direction_.squaredNorm()) {
      break;
    }
    solution_ += norm / curvature * direction_;
    residual_ -= norm / curvature * image_;
    const double previous = norm;
    norm = residual_.squaredNorm();
    direction_ = residual_ + norm / previous * direction_;
  }
  multiply(solution_, kPlain, factor, kTransposed, term_);
  Vector result(barycenter.size());
  for (Index m = 0; m < barycenter.size(); ++m) {
    result(m) = inner(term_, barycenter.site(m).map());
  }
  return result;
}

}  // namespace mswdro
