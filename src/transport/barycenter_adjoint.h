#ifndef MSWDRO_TRANSPORT_BARYCENTER_ADJOINT_H_
#define MSWDRO_TRANSPORT_BARYCENTER_ADJOINT_H_

#include <vector>

#include "linalg/types.h"
#include "transport/barycenter.h"

namespace mswdro {

// Implicit differentiation of the barycenter in its weights.
//
// With T = sum weight_m T_m, the fixed point T G = G gives
//   A(dG) = sum d(weight_m) T_m G,  A(X) = (I - T) X - DT[X G' + G X'] G.
// A is the Hessian of the barycenter's objective, so it is symmetric and
// positive semi-definite, and conjugate gradients solve the adjoint system
// with matrix products alone. That holds for a singular barycenter too.
class BarycenterAdjoint {
 public:
  // The gradient of a loss in `weights`, from its symmetric gradient in S, at
  // the solution `factor` that `barycenter` found for those weights.
  Vector gradient(Barycenter& barycenter, const Vector& weights,
                  const Matrix& factor, const Matrix& covariance_gradient,
                  double tolerance);

 private:
  void linearize(Barycenter& barycenter, const Vector& weights,
                 const Matrix& factor);
  void apply(Barycenter& barycenter, const Matrix& factor);

  std::vector<Matrix> differences_;
  Matrix complement_;  // I - T
  Matrix solution_, residual_, direction_, image_;
  Matrix change_, response_, term_, scratch_, rotated_;
};

}  // namespace mswdro

#endif  // MSWDRO_TRANSPORT_BARYCENTER_ADJOINT_H_
