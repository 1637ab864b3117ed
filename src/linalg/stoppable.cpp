#include "linalg/stoppable.h"

#include <algorithm>
#include <utility>

#include "linalg/dense.h"
#include "runtime/runtime.h"

namespace mswdro {
namespace {

constexpr Index kPanel = 256;

using Block = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;

Block block(View v) {
  return {v.data, v.rows, v.cols, Eigen::OuterStride<>(v.stride)};
}

ConstView fixed(View v) { return {v.data, v.rows, v.cols, v.stride}; }

struct Range {
  Index first;
  Index size;

  Range front() const { return {first, size / 2}; }
  Range back() const { return {first + size / 2, size - size / 2}; }
};

// The part of `v` that holds these rows and columns of op(v).
template <typename Scalar>
BasicView<Scalar> part(BasicView<Scalar> v, Range rows, Range cols,
                       Op op = kPlain) {
  if (op == kTransposed) {
    std::swap(rows, cols);
  }
  return {v.data + rows.first + cols.first * v.stride, rows.size, cols.size,
          v.stride};
}

// Each operation halves its matrices until the back end may have them.
class StoppableBackend final : public Backend {
 public:
  StoppableBackend(const Backend& backend, double piece)
      : backend_(&backend), piece_(piece) {}

  void multiply(ConstView a, Op op_a, ConstView b, Op op_b, View out,
                double alpha, double beta) const override {
    const Range rows{0, out.rows}, cols{0, out.cols};
    const Range depth{0, op_a == kPlain ? a.cols : a.rows};
    const auto half = [&](Range i, Range j, Range k, double keep) {
      multiply(part(a, i, k, op_a), op_a, part(b, k, j, op_b), op_b,
               part(out, i, j), alpha, keep);
    };
    if (may_run(2.0, rows.size, cols.size, depth.size)) {
      backend_->multiply(a, op_a, b, op_b, out, alpha, beta);
    } else if (depth.size >= std::max(rows.size, cols.size)) {
      half(rows, cols, depth.front(), beta);
      half(rows, cols, depth.back(), 1.0);
    } else if (cols.size >= rows.size) {
      half(rows, cols.front(), depth, beta);
      half(rows, cols.back(), depth, beta);
    } else {
      half(rows.front(), cols, depth, beta);
      half(rows.back(), cols, depth, beta);
    }
  }

  void gram(ConstView a, Op op, View out) const override {
    const Range all{0, out.rows}, depth{0, op == kPlain ? a.cols : a.rows};
    if (may_run(1.0, all.size, all.size, depth.size)) {
      backend_->gram(a, op, out);
      return;
    }
    const Range front = all.front(), back = all.back();
    const ConstView upper = part(a, front, depth, op);
    const ConstView lower = part(a, back, depth, op);
    gram(upper, op, part(out, front, front));
    gram(lower, op, part(out, back, back));
    multiply(lower, op, upper, op == kPlain ? kTransposed : kPlain,
             part(out, back, front), 1.0, 0.0);
  }

  bool cholesky(View a) const override {
    if (may_run(0.5, a.rows, a.rows, a.rows)) {
      return backend_->cholesky(a);
    }
    const Range all{0, a.rows}, front = all.front(), back = all.back();
    if (!cholesky(part(a, front, front))) {
      return false;
    }
    const View below = part(a, back, front), rest = part(a, back, back);
    solve_right(fixed(part(a, front, front)), below);
    Matrix explained(back.size, back.size);
    gram(fixed(below), kPlain, view(explained));
    block(rest).triangularView<Eigen::Lower>() -= explained;
    return cholesky(rest);
  }

  // (C C')^-1 = X X' for X = C^-T. Panels of rows skip the zeros of X.
  void invert_cholesky(View factor, View scratch) const override {
    const Index n = factor.rows;
    if (may_run(1.0, n, n, n)) {
      backend_->invert_cholesky(factor, scratch);
      return;
    }
    block(scratch).setIdentity();
    for (Index i = 0; i < n; i += kPanel) {
      const Range panel{i, std::min(kPanel, n - i)}, rest{i, n - i};
      solve_right(fixed(part(factor, rest, rest)), part(scratch, panel, rest));
    }
    const ConstView x = fixed(scratch);
    for (Index i = 0; i < n; i += kPanel) {
      const Range panel{i, std::min(kPanel, n - i)}, rest{i, n - i};
      const Range above{0, i + panel.size};
      multiply(part(x, panel, rest), kPlain, part(x, above, rest), kTransposed,
               part(factor, panel, above), 1.0, 0.0);
    }
  }

  void solve_right(ConstView factor, View b) const override {
    if (may_run(1.0, b.rows, b.cols, b.cols)) {
      backend_->solve_right(factor, b);
      return;
    }
    const Range rows{0, b.rows}, all{0, b.cols};
    const Range front = all.front(), back = all.back();
    solve_right(part(factor, front, front), part(b, rows, front));
    multiply(fixed(part(b, rows, front)), kPlain, part(factor, back, front),
             kTransposed, part(b, rows, back), -1.0, 1.0);
    solve_right(part(factor, back, back), part(b, rows, back));
  }

  // Eigen's kernel has checkpoints of its own. LAPACK's runs to its end, and
  // is so much faster that it is still the better choice.
  std::unique_ptr<EigenKernel> eigen_kernel(
      std::ptrdiff_t size) const override {
    return backend_->eigen_kernel(size);
  }

 private:
  // True, after a checkpoint, if `factor` a b c operations need no cutting.
  bool may_run(double factor, Index a, Index b, Index c) const {
    stop_if_asked();
    return factor * static_cast<double>(a) * static_cast<double>(b) *
               static_cast<double>(c) <
           piece_;
  }

  const Backend* backend_;
  double piece_;
};

}  // namespace

void stop_if_asked() {
  if (Runtime* const runtime = Runtime::current()) {
    runtime->checkpoint();
  }
}

std::unique_ptr<Backend> stoppable_backend(const Backend& backend,
                                           double piece) {
  return std::make_unique<StoppableBackend>(backend, piece);
}

}  // namespace mswdro
