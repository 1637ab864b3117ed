#include "linalg/factor.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "linalg/dense.h"
#include "linalg/stoppable.h"

namespace mswdro {
namespace {

// A variable with less than this share of its variance left is rounding noise.
constexpr double kRankTolerance = 1e-13;
constexpr Index kPanel = 64;

// Cholesky's method with the largest remaining pivot first, until none exceeds
// `tolerance`. Leaves the factor in the lower triangle, whose row i belongs to
// variable order[i], and returns its rank.
Index pivoted_cholesky(Matrix& a, double tolerance, std::vector<Index>& order) {
  const Index n = a.rows();
  mirror_lower(a);
  Vector left = a.diagonal();
  Vector row(kPanel);
  for (Index first = 0; first < n; first += kPanel) {
    stop_if_asked();
    const Index end = std::min(first + kPanel, n);
    for (Index j = first; j < end; ++j) {
      const Index pivot =
          std::max_element(left.data() + j, left.data() + n) - left.data();
      if (!(left(pivot) > tolerance)) {
        return j;
      }
      a.row(j).swap(a.row(pivot));
      a.col(j).swap(a.col(pivot));
      std::swap(left(j), left(pivot));
      std::swap(order[j], order[pivot]);
      const Index below = n - j - 1;
      auto column = a.col(j).tail(below);
      row.head(j - first) = -a.row(j).segment(first, j - first);
      add_columns(a.block(j + 1, first, below, j - first), row.data(),
                  column.data());
      a(j, j) = std::sqrt(left(j));
      column /= a(j, j);
      left.tail(below) -= column.cwiseAbs2();
    }
    if (end < n) {
      const auto panel = a.block(end, first, n - end, kPanel);
      multiply_add(panel, kPlain, panel, kTransposed,
                   a.bottomRightCorner(n - end, n - end), -1.0);
    }
  }
  return n;
}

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
  std::vector<Index> order(static_cast<std::size_t>(n));
  std::iota(order.begin(), order.end(), 0);
  const Index rank = pivoted_cholesky(a, tolerance, order);
  Matrix factor = Matrix::Zero(n, rank);
  for (Index j = 0; j < rank; ++j) {
    for (Index i = j; i < n; ++i) {
      factor(order[i], j) = a(i, j) * scale(order[i]);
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
