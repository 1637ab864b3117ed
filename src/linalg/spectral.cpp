#include "linalg/spectral.h"

#include <algorithm>
#include <stdexcept>

#include "linalg/blas.h"
#include "linalg/dense.h"

namespace mswdro {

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

Svd::Svd(Matrix a) {
  const Index k = std::min(a.rows(), a.cols());
  u.resize(a.rows(), k);
  values.resize(k);
  vt.resize(k, a.cols());
  if (k > 0 && (!a.allFinite() ||
                !lapack_svd(view(a), view(u), values.data(), view(vt)))) {
    throw std::range_error("a decomposition met non-finite numbers");
  }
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
