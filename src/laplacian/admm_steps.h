// The three steps of the paper's ADMM, which the fixed solver repeats and each
// unrolled layer takes once. They split L = P Xi P' from a copy C that carries
// the signs, the mask and the norm; Y is the dual variable.
#ifndef MSWDRO_LAPLACIAN_ADMM_STEPS_H_
#define MSWDRO_LAPLACIAN_ADMM_STEPS_H_

#include "laplacian/problem.h"
#include "linalg/spectral.h"
#include "linalg/types.h"

namespace mswdro {

// P, an orthonormal basis of the complement of the constant vector, as one
// Householder reflection. Both products cost O(N^2).
class ContrastBasis {
 public:
  // out = P' a P, for a symmetric `a`.
  void reduce(const Matrix& a, Matrix& out);
  // out = P a P', for a symmetric `a`.
  void lift(const Matrix& a, Matrix& out);

 private:
  void reflect(Matrix& a);

  Vector normal_, image_;
  Matrix full_;
};

struct AdmmState {
  explicit AdmmState(Index nodes)
      : estimate(Matrix::Zero(nodes, nodes)), copy(estimate), dual(estimate) {}

  Matrix estimate;  // P Xi P'
  Matrix copy;      // C
  Matrix dual;      // Y
};

class AdmmSteps {
 public:
  // Xi = U diag(d) U', where U diag(x) U' = P' (K + Y - penalty C) P / penalty,
  // K = S + rho H, and d solves d^2 + x d = 1 / penalty.
  void log_det_step(const Matrix& covariance, double rho, double penalty,
                    AdmmState& state);

  // C = the projection of P Xi P' + Y / penalty on the sign cone, shrunk by
  // epsilon / penalty in norm. Projecting first makes this the proximal map.
  void shrinkage_step(const Graph& graph, double epsilon, double penalty,
                      AdmmState& state);

  // Y += penalty (P Xi P' - C)
  static void dual_step(double penalty, AdmmState& state);

  // What the last steps computed, for the backward pass.
  SymmetricEigen eigen;    // x and U
  Vector spectrum;         // d
  Matrix projection;       // before shrinking
  double shrinkage = 1.0;  // C = shrinkage * projection

 private:
  ContrastBasis basis_;
  Matrix full_, reduced_, scratch_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_ADMM_STEPS_H_
