// The signed problem, by Newton's method in one orthant at a time.
//
// With an l1 term, columns.h gives a start that is often the answer already.
// Each step fixes the signs of the edges in use and of those that most want in,
// which makes the l1 term linear (Olsen, Oztoprak, Nocedal and Rennie, 2012).
// An active-set method minimises the quadratic model in that orthant.
// An Armijo search keeps K positive definite. It stops on the KKT residual.
#ifndef MSWDRO_SIGNED_SOLVER_H_
#define MSWDRO_SIGNED_SOLVER_H_

#include <vector>

#include "linalg/types.h"
#include "optim/status.h"
#include "runtime/runtime.h"
#include "signed/columns.h"
#include "signed/hessian.h"
#include "signed/problem.h"

namespace mswdro {

struct SignedStatus : SolverStatus {
  Index unbounded = -1;  // a node whose precision grows for ever
};

// One object reuses its workspace over any number of problems.
class SignedSolver {
 public:
  // `precision` is the warm start, unless it is empty or not positive definite,
  // and receives the solution. It must be zero outside the candidates.
  SignedStatus solve(const SignedProblem& problem, const SolverOptions& options,
                     Runtime& runtime, Matrix& precision);

  // The same without the certificate, for a bounded or unpenalised problem.
  // False if it has no minimum.
  bool approximate(const SignedProblem& problem, const SolverOptions& options,
                   Runtime& runtime, Matrix& precision);

  // The gradient of tr(test K) - log det K in the covariance, by implicit
  // differentiation on the edges of the solution `precision`.
  void backpropagate(const SignedProblem& problem, Matrix& precision,
                     const Matrix& test, double tolerance, Matrix& gradient);

  // The objective at the last solution.
  const SignedObjective& objective() const { return objective_; }

 private:
  double start(const SignedProblem& problem, double tolerance, Runtime& runtime,
               Matrix& precision);
  double sweep(const SignedProblem& problem, Runtime& runtime,
               Matrix& precision);
  void choose_working_set(const SignedProblem& problem,
                          const Matrix& precision);
  void newton_step(double reduction);
  Vector in_orthant(const Vector& step) const;
  bool line_search(const SignedProblem& problem, Matrix& precision,
                   double& value);
  void scatter(const Vector& values, Matrix& out) const;

  ColumnSolver columns_;
  double sweep_tolerance_ = 0.0;
  double noise_ = 0.0;  // of the objective
  SignedObjective objective_;
  SignedHessian hessian_;
  std::vector<Edge> working_;
  std::vector<double> violations_;
  // As SignedHessian lays them out. A sign of zero leaves an entry free.
  Vector sign_, gradient_, step_, residual_, free_, move_, left_, image_;
  Matrix trial_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_SOLVER_H_
