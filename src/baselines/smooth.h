// The two baselines that fix the Laplacian's trace. Both fill `weights`.
#ifndef MSWDRO_BASELINES_SMOOTH_H_
#define MSWDRO_BASELINES_SMOOTH_H_

#include "laplacian/problem.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// SigRep (Dong, Thanou, Frossard and Vandergheynst), per row of the data:
//   |X - Y|^2 + alpha (tr(Y' L Y) + beta |L|_F^2),  tr L = N.
// An iteration is one alternation between L and Y.
SolverStatus solve_sigrep(const Graph& graph, const Matrix& covariance,
                          double alpha, double beta, Runtime& runtime,
                          Vector& weights);

struct MuglPenalties {
  double alpha;
  double mean_radius;        // rho_1
  double covariance_radius;  // rho_2
};

// MUGL (Wang, Pun and So), with tr L = 2N:
//   tr(S L) + (sqrt(mu' L mu) + rho_1)^2 + rho_2 |L|_F - alpha sum log(B w).
SolverStatus solve_mugl(const Graph& graph, const Matrix& covariance,
                        const Vector& mean, const MuglPenalties& penalties,
                        Runtime& runtime, Vector& weights);

// (B' x)_e = x_i + x_j: the adjoint of node_degrees().
Vector endpoint_sums(const Graph& graph, const Vector& x);

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_SMOOTH_H_
