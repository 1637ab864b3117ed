// The signed problem, on positive definite K with edges among the candidates:
//   minimise  tr(S K) - log det K + rho sum_{i != j} |K_ij| + epsilon |K|_F.
#ifndef MSWDRO_SIGNED_PROBLEM_H_
#define MSWDRO_SIGNED_PROBLEM_H_

#include "graph/graph.h"
#include "linalg/types.h"

namespace mswdro {

struct SignedProblem {
  const Graph* graph = nullptr;
  Matrix covariance;
  double rho = 0.0;
  double epsilon = 0.0;
};

// The objective and its gradient at one precision matrix.
class SignedObjective {
 public:
  // Moves `precision` to its best multiple, and returns the objective there;
  // infinite unless it is positive definite.
  double evaluate(const SignedProblem& problem, Matrix& precision);

  // Call once after a finite evaluate(), with the same arguments. Fills
  // `inverse` and `scale`, and returns the KKT residual.
  double differentiate(const SignedProblem& problem, const Matrix& precision);

  // G = S - K^-1 + epsilon K / |K|_F
  double gradient(const SignedProblem& problem, const Matrix& precision,
                  Index row, Index column) const {
    return problem.covariance(row, column) - inverse(row, column) +
           ridge * precision(row, column);
  }

  // Set by evaluate().
  double log_det = 0.0;
  double norm = 0.0;   // |K|_F
  double ridge = 0.0;  // epsilon / |K|_F

  // Set by differentiate().
  Matrix inverse;
  Vector scale;  // S_ii^(-1/2), which frees the residual of units

 private:
  double multiple_ = 1.0;
  Matrix scratch_;
};

// A node along which the objective plainly has no minimum, or -1. Under a mask,
// only the solver can tell for sure.
Index unbounded_node(const SignedProblem& problem);

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_PROBLEM_H_
