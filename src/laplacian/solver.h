// The Laplacian problem, by a projected Newton method on the edge weights.
//
// Each step keeps the edges in use and those that most want in, and minimises
// the quadratic model on them by the primal-dual active-set method
// (Hintermueller, Ito and Kunisch, 2002), with preconditioned conjugate
// gradients inside and an Armijo search outside. It stops on the KKT residual.
// admm.h has the algorithm of Peng, Xia, Zhong and Shen for the same problem.
#ifndef MSWDRO_LAPLACIAN_SOLVER_H_
#define MSWDRO_LAPLACIAN_SOLVER_H_

#include <functional>
#include <vector>

#include "laplacian/hessian.h"
#include "laplacian/objective.h"
#include "laplacian/problem.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// The fast solver: Newton's method on a working set of edge weights. One
// object reuses its workspace over any number of problems.
class NewtonSolver {
 public:
  // `problem` must be bounded. `weights` is the warm start, unless it is empty
  // or leaves the graph disconnected, and receives the solution. `gives_up` is
  // asked after each step, with their number.
  SolverStatus solve(const Problem& problem, const SolverOptions& options,
                     Runtime& runtime, Vector& weights,
                     const std::function<bool(int)>& gives_up = {});

  // After solve(): turns a loss's gradient in the solution into its gradient in
  // the problem's costs, by implicit differentiation on the solution's edges.
  void backpropagate(const Problem& problem, const Vector& weights,
                     double tolerance, Vector& gradient);

  // The objective at the last solution, differentiated.
  const Objective& objective() const { return objective_; }

 private:
  double start(const Problem& problem, Vector& weights);
  void choose_working_set(const Vector& weights);
  double newton_step(double kkt);
  double gradient_step();
  double line_search(const Problem& problem, double descent, Vector& weights,
                     double& value);

  Objective objective_;
  Hessian hessian_;
  std::vector<Index> working_;
  std::vector<double> violations_;
  // One entry per working edge.
  Vector position_, gradient_, step_, residual_, free_, move_, image_;
  Vector trial_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_SOLVER_H_
