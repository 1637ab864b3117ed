#ifndef MSWDRO_LINALG_DELAYED_H_
#define MSWDRO_LINALG_DELAYED_H_

#include "linalg/dense.h"
#include "linalg/types.h"

namespace mswdro {

// A symmetric matrix under rank-one updates. Only its diagonal follows at once.
// The rest waits for a batch of updates, which is one matrix product.
class DelayedMatrix {
 public:
  void reset(const Matrix& matrix) {
    matrix_ = matrix;
    diagonal_ = matrix.diagonal();
    left_.resize(matrix.rows(), kBatch);
    right_.resize(kBatch, matrix.rows());
    pending_ = 0;
  }

  const Vector& diagonal() const { return diagonal_; }

  void column(Index j, Vector& out) const {
    out = matrix_.col(j);
    add_columns(left_.leftCols(pending_), right_.col(j).data(), out.data());
  }

  // Adds factor v v'.
  void update(const Vector& v, double factor) {
    left_.col(pending_) = v;
    right_.row(pending_) = factor * v.transpose();
    diagonal_ += factor * v.cwiseAbs2();
    if (++pending_ == kBatch) {
      flush();
    }
  }

  const Matrix& flush() {
    if (pending_ > 0) {
      multiply_add(left_.leftCols(pending_), kPlain, right_.topRows(pending_),
                   kPlain, matrix_);
      pending_ = 0;
    }
    return matrix_;
  }

 private:
  // A larger batch makes a faster product, and each column dearer to read.
  static constexpr Index kBatch = 24;

  Matrix matrix_, left_, right_;
  Vector diagonal_;
  Index pending_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_LINALG_DELAYED_H_
