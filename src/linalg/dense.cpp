#include "linalg/dense.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

#include "linalg/blas.h"
#include "linalg/stoppable.h"

namespace mswdro {
namespace {

// Below this size a call into the BLAS costs more than it saves.
constexpr Index kBlasSize = 40;
// Below this size no call is long enough to need a checkpoint of its own.
constexpr Index kStoppableSize = 500;

}  // namespace

const NativeBackend& native_backend() {
  static const NativeBackend* const chosen = [] {
    const char* const asked = std::getenv("MSWDRO_KERNELS");
    const bool portable = asked != nullptr && std::string(asked) == "portable";
    const NativeBackend* const avx2 = avx2_backend();
    return portable || avx2 == nullptr ? &portable_backend() : avx2;
  }();
  return *chosen;
}

const Backend& backend_for(Index size) {
  const Backend& backend =
      size >= kBlasSize && blas_is_tuned() ? blas_backend() : native_backend();
  if (size < kStoppableSize) {
    return backend;
  }
  static const std::unique_ptr<Backend> stoppable = stoppable_backend(backend);
  return *stoppable;
}

void multiply(const ConstMatrixRef& a, Op op_a, const ConstMatrixRef& b,
              Op op_b, Matrix& out) {
  out.resize(op_a == kPlain ? a.rows() : a.cols(),
             op_b == kPlain ? b.cols() : b.rows());
  backend_for(std::max(a.rows(), a.cols()))
      .multiply(const_view(a), op_a, const_view(b), op_b, view(out), 1.0, 0.0);
}

void multiply_add(const ConstMatrixRef& a, Op op_a, const ConstMatrixRef& b,
                  Op op_b, MatrixRef out, double alpha) {
  backend_for(std::max(a.rows(), a.cols()))
      .multiply(const_view(a), op_a, const_view(b), op_b, view(out), alpha,
                1.0);
}

void gram(const ConstMatrixRef& a, Op op, Matrix& out) {
  const Index n = op == kPlain ? a.rows() : a.cols();
  if (a.size() == 0) {
    out.setZero(n, n);
    return;
  }
  out.resize(n, n);
  backend_for(n).gram(const_view(a), op, view(out));
  mirror_lower(out);
}

void mirror_lower(MatrixRef a) {
  constexpr Index kTile = 16;
  const Index n = a.rows();
  for (Index first = 0; first < n; first += kTile) {
    for (Index i = first + 1; i < n; ++i) {
      for (Index j = first; j < std::min(first + kTile, i); ++j) {
        a(j, i) = a(i, j);
      }
    }
  }
}

bool cholesky(MatrixRef a) {
  // A NaN passes the back ends' test of the pivot.
  return backend_for(a.rows()).cholesky(view(a)) && a.diagonal().allFinite();
}

double cholesky_log_det(const ConstMatrixRef& factor) {
  return 2.0 * factor.diagonal().array().log().sum();
}

void invert_cholesky(MatrixRef factor, Matrix& scratch) {
  scratch.resize(factor.rows(), factor.cols());
  backend_for(factor.rows()).invert_cholesky(view(factor), view(scratch));
  mirror_lower(factor);
}

void solve_right(const ConstMatrixRef& factor, MatrixRef b) {
  backend_for(factor.rows()).solve_right(const_view(factor), view(b));
}

void cholesky_solve(const Matrix& factor, Vector& x) {
  const Index n = x.size();
  for (Index j = 0; j < n; ++j) {
    x(j) /= factor(j, j);
    x.tail(n - j - 1) -= x(j) * factor.col(j).tail(n - j - 1);
  }
  for (Index j = n - 1; j >= 0; --j) {
    x(j) -= factor.col(j).tail(n - j - 1).dot(x.tail(n - j - 1));
    x(j) /= factor(j, j);
  }
}

}  // namespace mswdro
