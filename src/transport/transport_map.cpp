#include "transport/transport_map.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// More refinements than this cost as much as an eigendecomposition.
constexpr int kMaxRefinements = 6;
// Past this spread of eigenvalues, squaring F' G loses the small ones.
constexpr double kEigenSpread = 1e-10;
// The relative size that stands in for a root of exactly zero.
constexpr double kRootFloor = 1e-30;

}  // namespace

void TransportMap::update(const Matrix& g, double tolerance) {
  if (root_.size() > 0) {
    project(g);
    if (refine(tolerance) && assemble()) {
      return;
    }
  }
  diagonalize(g);
}

void TransportMap::diagonalize(const Matrix& g) {
  if (factor_.cols() == 0) {
    map_.setZero(g.rows(), g.rows());
    return;
  }
  project(g);
  rotate(g);
  const double floor =
      kRootFloor * diagonal_.maxCoeff() + std::numeric_limits<double>::min();
  root_ = diagonal_.cwiseMax(floor).asDiagonal();
  tall_ = factor_ * root_.diagonal().cwiseSqrt().cwiseInverse().asDiagonal();
  gram(tall_, kPlain, map_);
}

void TransportMap::project(const Matrix& g) {
  multiply(factor_, kTransposed, g, kPlain, projection_);
  gram(projection_, kPlain, square_);
}

// Rotates F to Y's eigenvectors, and leaves Y's eigenvalues in diagonal_.
void TransportMap::rotate(const Matrix& g) {
  SymmetricEigen eigen;
  eigen.compute(square_);
  const Index rank = factor_.cols();
  if (eigen.values(0) > kEigenSpread * eigen.values(rank - 1)) {
    multiply(factor_, kPlain, eigen.vectors, kPlain, tall_);
    factor_.swap(tall_);
    diagonal_ = eigen.values.cwiseSqrt();
    return;
  }
  // The first rotation sorts the columns by size, which lets the second
  // resolve small singular values relative to themselves.
  multiply(factor_, kPlain, eigen.vectors.rowwise().reverse().eval(), kPlain,
           tall_);
  work_.setZero(std::max(g.cols(), rank), rank);
  multiply_add(g, kTransposed, tall_, kPlain, work_.topRows(g.cols()));
  const Svd svd(work_);
  multiply(tall_, kPlain, svd.vt, kTransposed, factor_);
  diagonal_ = svd.values;
}

// Newton's iteration for Y^2 = B, with Y's diagonal standing in for Y in the
// Sylvester equation. False when Y is too far from diagonal for that.
bool TransportMap::refine(double tolerance) {
  const Index rank = root_.rows();
  diagonal_ = square_.diagonal().cwiseSqrt();
  inverse_root_ = diagonal_.cwiseSqrt().cwiseInverse();
  double goal = tolerance;
  double previous = std::numeric_limits<double>::infinity();
  for (int round = 0; round < kMaxRefinements; ++round) {
    gram(root_, kPlain, work_);
    double change = 0.0;
    for (Index j = 0; j < rank; ++j) {
      auto step = work_.col(j).array();
      step =
          (square_.col(j).array() - step) / (diagonal_.array() + diagonal_(j));
      root_.col(j).array() += step;
      change += (step * inverse_root_.array()).square().sum() / diagonal_(j);
    }
    change = std::sqrt(change / static_cast<double>(rank));
    if (change <= goal) {
      return true;
    }
    if (!(change < 0.5 * previous)) {
      return false;
    }
    if (round == 0) {
      goal = std::max(goal, 0.05 * change);
    }
    previous = change;
  }
  return false;
}

bool TransportMap::assemble() {
  work_ = root_;
  if (!cholesky(work_)) {
    return false;
  }
  tall_ = factor_;
  solve_right(work_, tall_);
  gram(tall_, kPlain, map_);
  return true;
}

}  // namespace mswdro
