#include "linalg/factor.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/blas.h"
#include "linalg/dense.h"
#include "linalg/detached.h"

namespace mswdro {
namespace {

// A variable with less than this share of its variance left is rounding noise.
constexpr double kRankTolerance = 1e-13;

// Factors `a`, whose entry (i, j) has a rounding error of the order of
// sqrt(variance(i) variance(j)).
Matrix pivoted_factor(Matrix a, const Vector& variance) {
  const Index n = a.rows();
  const Vector scale =
      variance.unaryExpr([](double v) { return v > 0.0 ? std::sqrt(v) : 1.0; });
  const Vector inverse = scale.cwiseInverse();
  // Division gives exact ones, so that rounding, and with it the data's units,
  // cannot pick the first pivot.
  const Vector diagonal =
      (variance.array() > 0.0)
          .select(a.diagonal().cwiseQuotient(variance), 0.0);
  a = inverse.asDiagonal() * a * inverse.asDiagonal();
  a.diagonal() = diagonal;
  const double tolerance =
      kRankTolerance * std::max(1.0, static_cast<double>(n) / 50.0);
  if (a.diagonal().maxCoeff() <= tolerance) {
    return Matrix(n, 0);
  }
  Vector pivots(n);
  const Index rank = run_stoppably(
      static_cast<double>(a.size() * n), {view(a), view(pivots)}, 2,
      [tolerance](const std::vector<View>& v) {
        std::vector<int> order(static_cast<std::size_t>(v[0].rows));
        const int found =
            lapack_pivoted_cholesky(v[0], order.data(), tolerance);
        std::copy(order.begin(), order.end(), v[1].data);
        return found;
      });
  Matrix factor = Matrix::Zero(n, rank);
  for (Index j = 0; j < rank; ++j) {
    for (Index i = j; i < n; ++i) {
      const Index row = static_cast<Index>(pivots(i)) - 1;
      factor(row, j) = a(i, j) * scale(row);
    }
  }
  return factor;
}

}  // namespace

Matrix psd_factor(const Matrix& covariance, Space space) {
  if (space == Space::kFull) {
    return pivoted_factor(covariance, covariance.diagonal());
  }
  // Differences from the quietest node span the contrasts. Centring the matrix
  // itself would mix the largest variance into every entry.
  Index ground = 0;
  const double least = covariance.diagonal().minCoeff(&ground);
  Matrix differences = covariance;
  differences.colwise() -= covariance.col(ground);
  differences.rowwise() -= covariance.col(ground).transpose();
  differences.array() += least;
  Matrix factor = pivoted_factor(std::move(differences),
                                 covariance.diagonal().array() + least);
  const Eigen::RowVectorXd mean = factor.colwise().mean();
  factor.rowwise() -= mean;
  return factor;
}

}  // namespace mswdro
