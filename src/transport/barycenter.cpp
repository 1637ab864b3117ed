#include "transport/barycenter.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense.h"

namespace mswdro {

Barycenter::Barycenter(const std::vector<Matrix>& covariances, Space space,
                       Runtime& runtime)
    : space_(space), runtime_(runtime), covariances_(covariances) {
  for (std::size_t m = 0; m < covariances.size(); ++m) {
    sites_.emplace_back(Matrix());
  }
  runtime_.parallel_for_size(covariances[0].rows(), size(), [&](Index m) {
    sites_[m] = TransportMap(psd_factor(covariances[m], space));
  });
}

Matrix Barycenter::covariance() const {
  Matrix result;
  gram(factor_, kPlain, result);
  return result;
}

// A mean of the covariances that is exact for proportional sites. Its range
// holds every site's, however small that site's weight.
void Barycenter::start(const Vector& weights) {
  const Index n = covariances_[0].rows();
  Matrix mean = Matrix::Zero(n, n);
  double spread = 0.0;
  for (Index m = 0; m < size(); ++m) {
    const double norm = sites_[m].factor().norm();
    if (weights(m) > 0.0 && norm > 0.0) {
      mean += std::max(weights(m), 1e-6) / norm * covariances_[m];
      spread += weights(m) * norm;
    }
  }
  factor_ = psd_factor(spread * mean, space_);
  variances_ = factor_.rowwise().squaredNorm();
  maps_current_ = false;
}

double Barycenter::evaluate(const Vector& weights, double tolerance) {
  const Index n = factor_.rows();
  if (!maps_current_) {
    runtime_.parallel_for_size(n, size(), [&](Index m) {
      if (weights(m) > 0.0) {
        sites_[m].update(factor_, tolerance);
      }
    });
  }
  mean_map_.setZero(n, n);
  double roots = 0.0;
  for (Index m = 0; m < size(); ++m) {
    if (weights(m) > 0.0) {
      mean_map_ += weights(m) * sites_[m].map();
      roots += weights(m) * sites_[m].root().trace();
    }
  }
  multiply(mean_map_, kPlain, factor_, kPlain, residual_);
  residual_ -= factor_;
  // tr S - 2 sum weight tr Y, written with 2 tr Y = tr Y + tr(T S) so that an
  // error in Y enters only squared.
  return -roots - inner(factor_, residual_);
}

// Each variable is measured against its own scale.
double Barycenter::relative_residual() const {
  const double floor = 1e-14 * variances_.maxCoeff();
  return std::sqrt((residual_.rowwise().squaredNorm().array() /
                    variances_.array().max(floor))
                       .mean());
}

BarycenterStatus Barycenter::solve(const Vector& weights,
                                   const BarycenterOptions& options) {
  if (last_weights_.size() == 0 ||
      ((weights.array() > 0.0) != (last_weights_.array() > 0.0)).any()) {
    start(weights);
  }
  last_weights_ = weights;
  BarycenterStatus status;
  if (factor_.cols() == 0 || (weights.array() > 0.0).count() == 1) {
    status.converged = true;
    return status;
  }

  anderson_.reset();
  bool accelerated = false;
  double previous = 0.0;
  while (true) {
    runtime_.checkpoint();
    const double objective = evaluate(weights, options.tolerance);
    ++status.iterations;
    status.residual = relative_residual();
    status.converged = status.residual <= options.tolerance;
    maps_current_ =
        status.converged || status.iterations >= options.max_iterations;
    if (maps_current_) {
      return status;
    }
    // Extrapolation can head for a saddle of lower rank; plain steps cannot.
    if (accelerated && objective > previous + 1e-13 * std::abs(previous)) {
      anderson_.retract(factor_);
      accelerated = false;
    } else {
      previous = objective;
      accelerated = anderson_.step(factor_, residual_);
    }
  }
}

}  // namespace mswdro
