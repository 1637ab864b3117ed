// The paper's algorithm: the three ADMM steps, repeated until the KKT residual
// of the Laplacian that C's edges give is small.
#ifndef MSWDRO_LAPLACIAN_ADMM_H_
#define MSWDRO_LAPLACIAN_ADMM_H_

#include <vector>

#include "laplacian/admm_steps.h"
#include "laplacian/problem.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

struct AdmmRecord {
  double primal_residual;  // |P Xi P' - C|_F
  double dual_residual;    // penalty |C - previous C|_F
  double objective;
  double penalty;
};

struct AdmmResult {
  explicit AdmmResult(Index nodes) : state(nodes) {}

  SolverStatus status;
  std::vector<AdmmRecord> trace;
  AdmmState state;
};

// `problem` holds the costs of `covariance` and `rho`. A `penalty` of zero
// adapts; any other stays fixed. `weights` is the warm start unless it is
// empty, and receives the solution.
AdmmResult solve_admm(const Problem& problem, const Matrix& covariance,
                      double rho, double penalty, const SolverOptions& options,
                      Runtime& runtime, Vector& weights);

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_ADMM_H_
