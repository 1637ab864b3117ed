// Dense O(n^3) operations, each sent to the fastest back end for its size. Use
// these and not Eigen's products: they run with the processor's vector
// instructions or a tuned BLAS, and compile once. Outputs must not alias
// inputs. The algorithms are the blocked ones of Eigen and LAPACK.
#ifndef MSWDRO_LINALG_DENSE_H_
#define MSWDRO_LINALG_DENSE_H_

#include "linalg/backend.h"
#include "linalg/types.h"

namespace mswdro {

constexpr Op kPlain = Op::kPlain;
constexpr Op kTransposed = Op::kTransposed;

const NativeBackend& native_backend();
const Backend& backend_for(Index size);

template <typename Dense>
View view(Dense& a) {
  return {a.data(), a.rows(), a.cols(), a.outerStride()};
}

template <typename Dense>
ConstView const_view(const Dense& a) {
  return {a.data(), a.rows(), a.cols(), a.outerStride()};
}

// out = op(a) op(b); resizes `out`.
void multiply(const ConstMatrixRef& a, Op op_a, const ConstMatrixRef& b,
              Op op_b, Matrix& out);

// out += alpha op(a) op(b)
void multiply_add(const ConstMatrixRef& a, Op op_a, const ConstMatrixRef& b,
                  Op op_b, MatrixRef out, double alpha = 1.0);

// out += a x, for the few columns of a delayed update.
template <typename Dense>
void add_columns(const Dense& a, const double* x, double* out) {
  native_backend().add_columns(const_view(a), x, out);
}

// out = op(a) op(a)', both triangles; resizes `out`.
void gram(const ConstMatrixRef& a, Op op, Matrix& out);

// Copies the lower triangle to the upper.
void mirror_lower(MatrixRef a);

// Replaces the lower triangle by its Cholesky factor C. False unless `a` is
// positive definite.
bool cholesky(MatrixRef a);

// log det(C C')
double cholesky_log_det(const ConstMatrixRef& factor);

// Replaces C by (C C')^-1, both triangles; resizes `scratch`.
void invert_cholesky(MatrixRef factor, Matrix& scratch);

// b = b C^-T
void solve_right(const ConstMatrixRef& factor, MatrixRef b);

// x = (C C')^-1 x
void cholesky_solve(const Matrix& factor, Vector& x);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_DENSE_H_
