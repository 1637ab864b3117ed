#include "choice/likeness.h"

#include <algorithm>

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {
namespace {

// Less lets directions in which hardly any site varies decide.
constexpr double kLeastRidge = 0.05;
constexpr double kTiny = 1e-12;

Matrix correlation_of(const Matrix& covariance) {
  const Vector scale = covariance.diagonal().array().max(1e-300).rsqrt();
  return scale.asDiagonal() * covariance * scale.asDiagonal();
}

Matrix whitening(const std::vector<Matrix>& covariances, const Vector& rows) {
  const Index nodes = covariances[0].rows();
  Matrix pool = Matrix::Zero(nodes, nodes);
  for (Index m = 0; m < rows.size(); ++m) {
    pool += rows(m) / rows.sum() * correlation_of(covariances[m]);
  }
  const auto size = static_cast<double>(nodes);
  const double ridge = std::max(kLeastRidge, size / (size + rows.sum()));
  SymmetricEigen eigen;
  eigen.compute(pool);
  Matrix scratch;
  compose_spectrum(eigen.vectors,
                   ((1.0 - ridge) * eigen.values.array() + ridge).rsqrt(),
                   scratch, pool);
  return pool;
}

// How much more each site's departure from the rest varies where the others'
// do.
Vector unevenness(Matrix& sites) {
  const auto pairs = static_cast<double>(sites.rows());
  const Vector total = sites.rowwise().sum();
  for (Index m = 0; m < sites.cols(); ++m) {
    const Vector rest = (total - sites.col(m)).normalized();
    sites.col(m) -= rest.dot(sites.col(m)) * rest;
    sites.col(m) = sites.col(m).normalized().cwiseAbs2();
  }
  const Vector all = sites.rowwise().sum();
  Vector result(sites.cols());
  for (Index m = 0; m < sites.cols(); ++m) {
    result(m) = pairs * sites.col(m).dot(all - sites.col(m)) /
                static_cast<double>(sites.cols() - 1);
  }
  return result.cwiseMax(1.0);
}

}  // namespace

Likeness site_likeness(const std::vector<Matrix>& covariances,
                       const Vector& rows, Runtime& runtime) {
  const Index nodes = covariances[0].rows();
  const Index pairs = nodes * (nodes - 1) / 2;
  const Matrix root = whitening(covariances, rows);
  Matrix inverse;
  gram(root, kPlain, inverse);
  Matrix sites(pairs, rows.size());
  Eigen::ArrayXd variance(rows.size());
  Eigen::ArrayXd noise(rows.size());
  runtime.parallel_for_size(nodes, rows.size(), [&](Index m) {
    Matrix own = correlation_of(covariances[m]);
    const double spread = inner(own, inverse) / static_cast<double>(nodes);
    noise(m) = spread * spread / rows(m);
    own.array() -= (own.sum() - own.trace()) / static_cast<double>(2 * pairs);
    own.diagonal().setZero();
    Matrix half;
    multiply(root, kPlain, own, kPlain, half);
    multiply(half, kPlain, root, kPlain, own);
    for (Index j = 0, at = 0; j < nodes; at += nodes - 1 - j, ++j) {
      sites.col(m).segment(at, nodes - 1 - j) = own.col(j).tail(nodes - 1 - j);
    }
    variance(m) =
        sites.col(m).squaredNorm() / static_cast<double>(pairs) + kTiny;
    sites.col(m).normalize();
    runtime.checkpoint();
  });
  Likeness result;
  gram(sites, kTransposed, result.correlation);
  result.correlation.diagonal().setOnes();
  // A noisy site's signal is taken to be as strong as the others'.
  const Eigen::ArrayXd signal = (variance - noise).max(0.0);
  const double usual = (signal * rows.array()).sum() / rows.sum() + kTiny;
  result.reliability =
      ((usual * (signal + noise) / (usual + noise)) / variance).min(1.0);
  result.pairs = static_cast<double>(pairs) / unevenness(sites).array();
  return result;
}

}  // namespace mswdro
