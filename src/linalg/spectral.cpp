#define MSWDRO_EIGEN_DECOMPOSITIONS
#include "linalg/spectral.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "linalg/dense.h"
#include "linalg/stoppable.h"

namespace mswdro {
namespace {

// In a matrix whose largest entry was one, a column with a smaller squared norm
// counts as zero. Rotations shrink a dependent column without end.
constexpr double kZeroColumn = 1e-80;
constexpr int kMaxSweeps = 60;

// One sweep of one-sided Jacobi rotations, each of which makes two columns of
// `a` orthogonal, and turns those of `v` alike. False if none was needed.
bool rotate_pairs(Matrix& a, Matrix& v) {
  const double tolerance = 2.0 * std::sqrt(static_cast<double>(a.rows())) *
                           std::numeric_limits<double>::epsilon();
  Vector squares = a.colwise().squaredNorm();
  bool rotated = false;
  for (Index i = 0; i < a.cols(); ++i) {
    stop_if_asked();
    for (Index j = i + 1; j < a.cols(); ++j) {
      if (std::min(squares(i), squares(j)) < kZeroColumn) {
        continue;
      }
      const double overlap = a.col(i).dot(a.col(j));
      if (std::abs(overlap) <= tolerance * std::sqrt(squares(i) * squares(j))) {
        continue;
      }
      Eigen::JacobiRotation<double> rotation;
      rotation.makeJacobi(squares(i), overlap, squares(j));
      a.applyOnTheRight(i, j, rotation);
      v.applyOnTheRight(i, j, rotation);
      squares(i) = a.col(i).squaredNorm();
      squares(j) = a.col(j).squaredNorm();
      rotated = true;
    }
  }
  return rotated;
}

// Makes the columns from `rank` on orthonormal to those before. Each starts
// from the axis that these cover least.
void complete_basis(Matrix& u, Index rank) {
  Vector covered = u.leftCols(rank).rowwise().squaredNorm();
  for (Index j = rank; j < u.cols(); ++j) {
    stop_if_asked();
    Index axis = 0;
    covered.minCoeff(&axis);
    u.col(j) = Vector::Unit(u.rows(), axis);
    for (int pass = 0; pass < 2; ++pass) {
      for (Index i = 0; i < j; ++i) {
        u.col(j) -= u.col(i).dot(u.col(j)) * u.col(i);
      }
    }
    u.col(j).normalize();
    covered += u.col(j).cwiseAbs2();
  }
}

// a = u diag(values) v', for `a` at least as tall as wide. The eigenvectors of
// a' a are nearly v, but squaring has lost the small values; a few sweeps of
// rotations bring them back. Unlike LAPACK's routine, this can be interrupted,
// and needs no BLAS that is safe on several threads.
void tall_svd(Matrix a, Matrix& u, Vector& values, Matrix& v) {
  const double largest = a.cwiseAbs().maxCoeff();
  if (largest > 0.0) {
    a /= largest;
  }
  gram(a, kTransposed, v);
  SymmetricEigen eigen;
  eigen.compute(v);
  v = eigen.vectors.rowwise().reverse();
  multiply(a, kPlain, v, kPlain, u);
  for (int sweeps = 1; rotate_pairs(u, v); ++sweeps) {
    if (sweeps == kMaxSweeps) {
      throw std::range_error("a singular value decomposition did not converge");
    }
  }
  const Index k = u.cols();
  values = u.colwise().squaredNorm();
  Index rank = 0;
  for (; rank < k; ++rank) {
    Index next = 0;
    if (values.tail(k - rank).maxCoeff(&next) < kZeroColumn) {
      break;
    }
    next += rank;
    std::swap(values(rank), values(next));
    u.col(rank).swap(u.col(next));
    v.col(rank).swap(v.col(next));
    u.col(rank) /= std::sqrt(values(rank));
  }
  values = largest * values.cwiseSqrt();
  values.tail(k - rank).setZero();
  complete_basis(u, rank);
}

}  // namespace

void SymmetricEigen::compute(const Matrix& a) {
  const Index n = a.rows();
  if (!kernel_ || values.size() != n) {
    kernel_ = backend_for(n).eigen_kernel(n);
    values.resize(n);
  }
  vectors = a;
  if (!a.diagonal().allFinite() ||
      !kernel_->decompose(view(vectors), values.data())) {
    throw std::range_error("an eigendecomposition met non-finite numbers");
  }
}

Svd::Svd(Matrix a) : u(a.rows(), 0), vt(0, a.cols()) {
  if (!a.allFinite()) {
    throw std::range_error("a decomposition met non-finite numbers");
  }
  if (a.size() == 0) {
    return;
  }
  if (a.rows() >= a.cols()) {
    tall_svd(std::move(a), u, values, vt);
  } else {
    tall_svd(a.transpose(), vt, values, u);
  }
  vt.transposeInPlace();
}

void compose_spectrum(const Matrix& vectors, const Vector& values,
                      Matrix& scratch, Matrix& out) {
  scratch = vectors * values.cwiseSqrt().asDiagonal();
  gram(scratch, kPlain, out);
}

void spectral_derivative(const Matrix& vectors, const Matrix& differences,
                         const Matrix& a, Matrix& scratch, Matrix& rotated,
                         Matrix& out) {
  multiply(a, kPlain, vectors, kPlain, scratch);
  multiply(vectors, kTransposed, scratch, kPlain, rotated);
  rotated.array() *= differences.array();
  multiply(vectors, kPlain, rotated, kPlain, scratch);
  multiply(scratch, kPlain, vectors, kTransposed, out);
}

}  // namespace mswdro
