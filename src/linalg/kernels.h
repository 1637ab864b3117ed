// Eigen's kernels. Each kernels_*.cpp compiles this file once, for its own
// instruction set, so everything here has internal linkage.
#ifndef MSWDRO_LINALG_KERNELS_H_
#define MSWDRO_LINALG_KERNELS_H_

#include <cstdint>

#define MSWDRO_EIGEN_DECOMPOSITIONS
#include "linalg/backend.h"
#include "linalg/eigen.h"
#include "linalg/sparse_kernels.h"
#include "linalg/stepwise_eigen.h"

namespace mswdro {
namespace {

// From this size on, Eigen's solver would keep an interrupt waiting.
constexpr std::ptrdiff_t kStepwiseSize = 700;

using Block = Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>>;
using ConstBlock = Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>;

inline Block block(View v) {
  return {v.data, v.rows, v.cols, Eigen::OuterStride<>(v.stride)};
}

inline ConstBlock block(ConstView v) {
  return {v.data, v.rows, v.cols, Eigen::OuterStride<>(v.stride)};
}

class NativeEigenKernel final : public EigenKernel {
 public:
  explicit NativeEigenKernel(Eigen::Index size) : solver_(size) {}

  bool decompose(View a, double* values) override {
    solver_.compute(block(a));
    block(a) = solver_.eigenvectors();
    Eigen::Map<Eigen::VectorXd>(values, a.rows) = solver_.eigenvalues();
    return solver_.info() == Eigen::Success;
  }

 private:
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver_;
};

class EigenBackend final : public NativeBackend {
 public:
  void multiply(ConstView a, Op op_a, ConstView b, Op op_b, View out,
                double alpha, double beta) const override {
    Block c = block(out);
    if (beta == 0.0) {
      c.setZero();
    } else if (beta != 1.0) {
      c *= beta;
    }
    if (op_a == Op::kPlain && op_b == Op::kPlain) {
      c.noalias() += alpha * block(a) * block(b);
    } else if (op_a == Op::kPlain) {
      c.noalias() += alpha * block(a) * block(b).transpose();
    } else if (op_b == Op::kPlain) {
      c.noalias() += alpha * block(a).transpose() * block(b);
    } else {
      c.noalias() += alpha * block(a).transpose() * block(b).transpose();
    }
  }

  void gram(ConstView a, Op op, View out) const override {
    Block c = block(out);
    c.setZero();
    if (op == Op::kPlain) {
      c.selfadjointView<Eigen::Lower>().rankUpdate(block(a));
    } else {
      c.selfadjointView<Eigen::Lower>().rankUpdate(block(a).transpose());
    }
  }

  bool cholesky(View a) const override {
    Block matrix = block(a);
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);
    return in_place.info() == Eigen::Success;
  }

  // Working in panels skips the zeros of both triangles, which cuts the
  // 4/3 n^3 operations of a plain solve and product to about 2/3 n^3.
  void invert_cholesky(View factor, View scratch) const override {
    const Eigen::Index n = factor.rows;
    const Eigen::Index panel = n > 256 ? 48 : 24;
    Block c = block(factor);
    Block inverse = block(scratch);
    inverse.setIdentity();
    for (Eigen::Index j = 0; j < n; j += panel) {
      const Eigen::Index width = std::min(panel, n - j);
      c.bottomRightCorner(n - j, n - j)
          .triangularView<Eigen::Lower>()
          .solveInPlace(inverse.block(j, j, n - j, width));
    }
    for (Eigen::Index i = 0; i < n; i += panel) {
      const Eigen::Index width = std::min(panel, n - i);
      c.block(i, 0, width, i + width).noalias() =
          inverse.block(i, i, n - i, width).transpose() *
          inverse.block(i, 0, n - i, i + width);
    }
  }

  void solve_right(ConstView factor, View b) const override {
    Block rhs = block(b);
    block(factor)
        .transpose()
        .triangularView<Eigen::Upper>()
        .solveInPlace<Eigen::OnTheRight>(rhs);
  }

  std::unique_ptr<EigenKernel> eigen_kernel(
      std::ptrdiff_t size) const override {
    if (size >= kStepwiseSize) {
      return std::unique_ptr<EigenKernel>(new StepwiseEigenKernel);
    }
    return std::unique_ptr<EigenKernel>(new NativeEigenKernel(size));
  }

  void times_laplacian(ConstView a, SparseView graph, View out) const override {
    Eigen::VectorXd room(kStrip * (a.cols + 1));
    // From the start of a cache line.
    const auto past = reinterpret_cast<std::uintptr_t>(room.data()) % 64;
    sparse_times_laplacian(a, graph, out,
                           room.data() + (64 - past) / sizeof(double));
  }

  void add_columns(ConstView a, const double* x, double* out) const override {
    strips_add_columns(a, x, out);
  }

  void sampled_product(ConstView a, ConstView b, SparseView graph,
                       double* diagonal, double* entries) const override {
    sparse_sampled_product(a, b, graph, diagonal, entries);
  }
};

}  // namespace
}  // namespace mswdro

#endif  // MSWDRO_LINALG_KERNELS_H_
