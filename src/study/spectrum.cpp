#include "study/spectrum.h"

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {
namespace {

// Relative. A wider slack merges real bands; a narrower one splits on rounding.
constexpr double kEqualEigenvalues = 1e-9;

void share_within_eigenspaces(const Vector& values, Matrix& energy) {
  const double slack = kEqualEigenvalues * values.maxCoeff();
  Index first = 0;
  for (Index next = 1; next <= values.size(); ++next) {
    if (next == values.size() || values[next] - values[first] > slack) {
      const Vector mean =
          energy.middleCols(first, next - first).rowwise().mean();
      for (; first < next; ++first) {
        energy.col(first) = mean;
      }
    }
  }
}

}  // namespace

Matrix spectral_energy(const Matrix& laplacian,
                       const std::vector<Matrix>& covariances) {
  SymmetricEigen basis;
  basis.compute(laplacian);
  Matrix energy(static_cast<Index>(covariances.size()), laplacian.cols());
  Matrix product;
  Index row = 0;
  for (const Matrix& covariance : covariances) {
    multiply(covariance, kPlain, basis.vectors, kPlain, product);
    energy.row(row++) = product.cwiseProduct(basis.vectors).colwise().sum();
  }
  share_within_eigenspaces(basis.values, energy);
  return energy;
}

}  // namespace mswdro
