#ifndef MSWDRO_LINALG_DELAYED_H_
#define MSWDRO_LINALG_DELAYED_H_

#include <algorithm>

#include "linalg/dense.h"
#include "linalg/types.h"

namespace mswdro {

// A symmetric matrix under rank-one updates. Only its diagonal follows at once.
// The rest waits for a batch of updates, which is one matrix product for each
// panel of columns, from the panel's diagonal down.
class DelayedMatrix {
 public:
  void reset(const Matrix& matrix) {
    matrix_ = matrix;
    diagonal_ = matrix.diagonal();
    left_.resize(matrix.rows(), kBatch);
    right_.resize(kBatch, matrix.rows());
    pending_ = first_ = 0;
  }

  // Nodes before this one will not be read again until reset().
  void retire_before(Index node) { first_ = node - node % kRetired; }

  const Vector& diagonal() const { return diagonal_; }

  void column(Index j, Vector& out) const {
    out = matrix_.col(j);
    const Index above = std::max<Index>(j - j % kPanel - first_, 0);
    out.head(first_).setZero();
    out.segment(first_, above) = matrix_.row(j).segment(first_, above);
    add_columns(left_.bottomLeftCorner(out.size() - first_, pending_),
                right_.col(j).data(), out.data() + first_);
  }

  // Adds factor v v'.
  void update(const Vector& v, double factor) {
    left_.col(pending_) = v;
    right_.row(pending_) = factor * v.transpose();
    diagonal_ += factor * v.cwiseAbs2();
    if (++pending_ == kBatch) {
      apply();
    }
  }

  // The whole matrix, of which no node may be retired.
  const Matrix& flush() {
    apply();
    if (matrix_.rows() > kPanel) {
      mirror_lower(matrix_);
    }
    return matrix_;
  }

 private:
  // A larger batch makes a faster product, and each column dearer to read.
  static constexpr Index kBatch = 24;
  // Narrower panels skip more of the upper triangle, in slower products.
  static constexpr Index kPanel = 128;
  // Nodes retire so many at a time, which keeps the products' rows aligned.
  static constexpr Index kRetired = 8;

  void apply() {
    const Index n = matrix_.rows();
    for (Index from = first_; from < n && pending_ > 0;) {
      const Index width = std::min(kPanel - from % kPanel, n - from);
      multiply_add(left_.bottomLeftCorner(n - from, pending_), kPlain,
                   right_.block(0, from, pending_, width), kPlain,
                   matrix_.block(from, from, n - from, width));
      from += width;
    }
    pending_ = 0;
  }

  Matrix matrix_, left_, right_;
  Vector diagonal_;
  Index pending_ = 0;
  Index first_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_LINALG_DELAYED_H_
