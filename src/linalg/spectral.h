// Eigenvalues, singular values, and functions of symmetric matrices.
#ifndef MSWDRO_LINALG_SPECTRAL_H_
#define MSWDRO_LINALG_SPECTRAL_H_

#include <memory>

#include "linalg/backend.h"
#include "linalg/types.h"

namespace mswdro {

// a = vectors diag(values) vectors', with ascending values. Reuses its
// workspace while the size stays the same.
class SymmetricEigen {
 public:
  // Reads the lower triangle. Throws if `a` is not finite.
  void compute(const Matrix& a);

  Vector values;
  Matrix vectors;

 private:
  std::unique_ptr<EigenKernel> kernel_;
};

// a = u diag(values) vt, thin, with descending values.
struct Svd {
  explicit Svd(Matrix a);

  Matrix u;
  Vector values;
  Matrix vt;
};

// out = vectors diag(values) vectors', for values >= 0.
void compose_spectrum(const Matrix& vectors, const Vector& values,
                      Matrix& scratch, Matrix& out);

// out = V ((V' a V) o differences) V'. With the divided differences of f at the
// eigenvalues, this is the derivative of the matrix function f along `a`, and
// also its adjoint (Daleckii-Krein). `out` may be `a`.
void spectral_derivative(const Matrix& vectors, const Matrix& differences,
                         const Matrix& a, Matrix& scratch, Matrix& rotated,
                         Matrix& out);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_SPECTRAL_H_
