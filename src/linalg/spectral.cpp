#include "linalg/spectral.h"

#include <algorithm>
#include <stdexcept>

#include "linalg/blas.h"
#include "linalg/dense.h"
#include "linalg/detached.h"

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
  const auto decompose = [](const std::vector<View>& v) {
    return lapack_svd(v[3], v[0], v[1].data, v[2]);
  };
  if (k > 0 && (!a.allFinite() ||
                run_stoppably(100.0 * static_cast<double>(a.size() * k),
                              {view(u), view(values), view(vt), view(a)}, 3,
                              decompose) == 0)) {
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
