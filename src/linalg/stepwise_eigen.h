// The symmetric QR algorithm (Golub and Van Loan, Matrix Computations), from
// the steps that Eigen's solver takes, with a checkpoint before each. Part of
// kernels.h.
#ifndef MSWDRO_LINALG_STEPWISE_EIGEN_H_
#define MSWDRO_LINALG_STEPWISE_EIGEN_H_

#include "linalg/backend.h"
#include "linalg/eigen.h"
#include "linalg/stoppable.h"

namespace mswdro {
namespace {

class StepwiseEigenKernel final : public EigenKernel {
 public:
  bool decompose(View a, double* values) override {
    Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>> out(
        a.data, a.rows, a.cols, Eigen::OuterStride<>(a.stride));
    Eigen::MatrixXd lower = out.triangularView<Eigen::Lower>();
    const double largest = lower.cwiseAbs().maxCoeff();
    const double scale = largest > 0.0 ? largest : 1.0;
    lower /= scale;
    if (!lower.allFinite()) {
      return false;
    }
    Eigen::MatrixXd vectors = tridiagonalize(lower);
    if (!diagonalize(vectors)) {
      return false;
    }
    for (Eigen::Index j = 0; j < a.rows; ++j) {
      Eigen::Index least = 0;
      values[j] = scale * diagonal_.minCoeff(&least);
      out.col(j) = vectors.col(least);
      diagonal_(least) = std::numeric_limits<double>::infinity();
    }
    return true;
  }

 private:
  // Returns Q of a = Q T Q', keeps T, and destroys `a`.
  Eigen::MatrixXd tridiagonalize(Eigen::MatrixXd& a) {
    const Eigen::Index n = a.rows();
    Eigen::VectorXd tau(n - 1), work(n);
    below_.resize(n - 1);
    for (Eigen::Index rest = n - 1, i = 0; rest > 0; --rest, ++i) {
      stop_if_asked();
      auto v = a.col(i).tail(rest);
      v.makeHouseholderInPlace(tau(i), below_(i));
      v(0) = 1.0;
      auto corner = a.bottomRightCorner(rest, rest);
      auto w = work.head(rest);
      w.noalias() = corner.selfadjointView<Eigen::Lower>() * (tau(i) * v);
      w -= 0.5 * tau(i) * w.dot(v) * v;
      corner.selfadjointView<Eigen::Lower>().rankUpdate(v, w, -1.0);
    }
    diagonal_ = a.diagonal();
    Eigen::MatrixXd q = Eigen::MatrixXd::Identity(n, n);
    for (Eigen::Index rest = 1, i = n - 2; i >= 0; ++rest, --i) {
      stop_if_asked();
      const auto v = a.col(i).tail(rest);
      for (Eigen::Index j = i + 1; j < n; ++j) {
        auto column = q.col(j).tail(rest);
        column -= tau(i) * v.dot(column) * v;
      }
    }
    return q;
  }

  // Whether T falls apart after row i. The floor is for blocks of noise.
  bool splits(Eigen::Index i) {
    constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
    const double near = std::abs(diagonal_(i)) + std::abs(diagonal_(i + 1));
    if (std::abs(below_(i)) <= kEpsilon * (2.0 * near + kEpsilon)) {
      below_(i) = 0.0;
    }
    return below_(i) == 0.0;
  }

  bool diagonalize(Eigen::MatrixXd& q) {
    const Eigen::Index n = q.rows();
    Eigen::Index steps = 0;
    for (Eigen::Index last = n - 1; last > 0;) {
      Eigen::Index first = last;
      while (first > 0 && !splits(first - 1)) {
        --first;
      }
      if (first == last) {
        --last;
        continue;
      }
      if (++steps > 30 * n) {
        return false;
      }
      stop_if_asked();
      Eigen::internal::tridiagonal_qr_step<Eigen::ColMajor>(
          diagonal_.data(), below_.data(), first, last, q.data(), n);
    }
    return true;
  }

  Eigen::VectorXd diagonal_;
  Eigen::VectorXd below_;
};

}  // namespace
}  // namespace mswdro

#endif  // MSWDRO_LINALG_STEPWISE_EIGEN_H_
