#include "risk/worst_case.h"

#include <cmath>

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {
namespace {

// Each halves the bracket, so this many reach rounding from any start.
constexpr int kBisections = 100;

// The minimum over t > 0 of (1 + t) r^2 + sum_i pull_i / (gap_i + t), whose
// slope r^2 - sum_i pull_i / (gap_i + t)^2 rises with t. If the centre has no
// variance along the top eigenvector, the infimum may lie at t = 0; the upper
// end of the bracket then approaches it without a division by zero.
double dual_minimum(const Eigen::ArrayXd& pull, const Eigen::ArrayXd& gap,
                    double radius) {
  double low = 0.0;
  double high = std::sqrt(pull.sum()) / radius;
  if (!std::isfinite(high) || high == 0.0) {
    return radius * radius;
  }
  for (int step = 0; step < kBisections; ++step) {
    const double middle = 0.5 * (low + high);
    if ((pull / (gap + middle).square()).sum() > radius * radius) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return (1.0 + high) * radius * radius + (pull / (gap + high)).sum();
}

}  // namespace

Vector worst_case_energy(const Matrix& laplacian, const Matrix& second_moment,
                         const Vector& radii) {
  SymmetricEigen eigen;
  eigen.compute(laplacian);
  const double top = eigen.values.maxCoeff();
  if (top <= 0.0) {
    return Vector::Zero(radii.size());
  }
  Matrix moved;
  multiply(second_moment, kPlain, eigen.vectors, kPlain, moved);
  const Eigen::ArrayXd variances =
      eigen.vectors.cwiseProduct(moved).colwise().sum().cwiseMax(0.0);
  // In units of the top eigenvalue, with g = 1 + t.
  const Eigen::ArrayXd values = eigen.values / top;
  const Eigen::ArrayXd pull = variances * values.square();
  const Eigen::ArrayXd gap = (1.0 - values).max(0.0);
  const double nominal = inner(laplacian, second_moment);
  Vector energies(radii.size());
  for (Index k = 0; k < radii.size(); ++k) {
    energies(k) = nominal + top * dual_minimum(pull, gap, radii(k));
  }
  return energies;
}

}  // namespace mswdro
