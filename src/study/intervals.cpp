#include "study/intervals.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "linalg/dense.h"

namespace mswdro {
namespace {

constexpr double kLogRootTwoPi = 0.9189385332046727;

// A standard normal within an interval. A point has a density for its mass.
struct Truncated {
  double mean, variance, log_mass;
};

double log_density(double x) { return -0.5 * x * x - kLogRootTwoPi; }

Truncated truncate(double low, double high) {
  if (low == high) {
    return {low, 0.0, log_density(low)};
  }
  // The upper tail is the one that erfc() gives without cancellation.
  const double sign = high < -low ? -1.0 : 1.0;
  const double from = sign > 0.0 ? low : -high;
  const double to = sign > 0.0 ? high : -low;
  const double root_half = std::sqrt(0.5);
  const double mass =
      (std::erfc(from * root_half) - std::erfc(to * root_half)) / 2.0;
  if (mass < 1e-290) {
    const double width =
        std::min(to - from, std::abs(from) / (from * from + 1.0));
    return {sign * from, 0.0, log_density(from) + std::log(width)};
  }
  const auto height = [mass](double x) {
    return std::exp(log_density(x)) / mass;
  };
  const auto moment = [&](double x) {
    return std::isinf(x) ? 0.0 : x * height(x);
  };
  const double mean = height(from) - height(to);
  const double variance = 1.0 + moment(from) - moment(to) - mean * mean;
  return {sign * mean, std::clamp(variance, 0.0, 1.0), std::log(mass)};
}

[[noreturn]] void fail_singular() {
  throw std::runtime_error(
      "The latent variables are too nearly collinear to predict them.");
}

}  // namespace

RowBeliefs condition_rows(const Matrix& covariance, const ConstMatrixRef& lower,
                          const ConstMatrixRef& upper, Runtime& runtime) {
  const Index nodes = covariance.rows();
  RowBeliefs out{Matrix(lower.rows(), nodes), Vector::Zero(lower.rows())};
  // The covariance so far is the given one, less `steps` times its transpose.
  Matrix steps(nodes, nodes);
  Vector mean(nodes);
  Vector column(nodes);
  Vector shares(nodes);
  for (Index t = 0; t < lower.rows(); ++t) {
    mean.setZero();
    for (Index j = 0; j < nodes; ++j) {
      column = covariance.col(j);
      if (j > 0) {
        shares.head(j) = -steps.row(j).head(j).transpose();
        add_columns(steps.leftCols(j), shares.data(), column.data());
      }
      if (!(column(j) > 0.0)) {
        fail_singular();
      }
      const double spread = std::sqrt(column(j));
      const Truncated cell = truncate((lower(t, j) - mean(j)) / spread,
                                      (upper(t, j) - mean(j)) / spread);
      out.log_probability(t) +=
          cell.log_mass - (lower(t, j) == upper(t, j) ? std::log(spread) : 0.0);
      mean += column * (cell.mean / spread);
      steps.col(j) = column * (std::sqrt(1.0 - cell.variance) / spread);
    }
    out.mean.row(t) = mean.transpose();
    runtime.checkpoint();
  }
  return out;
}

CellBeliefs predict_cells(const Matrix& covariance, const ConstMatrixRef& lower,
                          const ConstMatrixRef& upper, Runtime& runtime) {
  const Index nodes = covariance.rows();
  CellBeliefs out{Matrix(lower.rows(), nodes), Matrix(lower.rows(), nodes)};
  Matrix inverse;
  Matrix scratch;
  Vector value(nodes);
  Vector noise(nodes);
  runtime.begin("Predicting", lower.rows());
  for (Index t = 0; t < lower.rows(); ++t) {
    for (Index j = 0; j < nodes; ++j) {
      const double spread = std::sqrt(covariance(j, j));
      const Truncated cell =
          truncate(lower(t, j) / spread, upper(t, j) / spread);
      // A gap is a measurement so noisy that it tells nothing.
      const double told = std::max(1.0 - cell.variance, 1e-8);
      value(j) = spread * cell.mean / told;
      noise(j) = covariance(j, j) * cell.variance / told;
    }
    inverse = covariance;
    inverse.diagonal() += noise;
    if (!cholesky(inverse)) {
      fail_singular();
    }
    invert_cholesky(inverse, scratch);
    for (Index j = 0; j < nodes; ++j) {
      out.mean(t, j) = value(j) - inverse.col(j).dot(value) / inverse(j, j);
      out.variance(t, j) = std::max(1.0 / inverse(j, j) - noise(j), 1e-12);
    }
    runtime.advance();
    runtime.checkpoint();
  }
  return out;
}

}  // namespace mswdro
