// The estimation problem, on edge weights w >= 0 with Laplacian L(w):
//   minimise  cost' w - log det(L + J) + epsilon |L|_F.
#ifndef MSWDRO_LAPLACIAN_PROBLEM_H_
#define MSWDRO_LAPLACIAN_PROBLEM_H_

#include "graph/graph.h"
#include "linalg/types.h"
#include "optim/status.h"

namespace mswdro {

struct Problem {
  const Graph* graph = nullptr;
  Vector cost;  // z(S) + 4 rho, or any other non-negative cost per edge
  double epsilon = 0.0;
};

// z(A)_e = A_ii + A_jj - 2 A_ij for a symmetric A; resizes `out`.
void edge_differences(const Graph& graph, const Matrix& a, Vector& out);

// Both resize `out`.
void build_laplacian(const Graph& graph, const Vector& weights, Matrix& out);
void node_degrees(const Graph& graph, const Vector& weights, Vector& out);

// The non-negative weights -L_ij of a matrix that is nearly a Laplacian.
void extract_weights(const Graph& graph, const Matrix& laplacian, Vector& out);

// The cost z(S) + 4 rho, with a z(S) that is mere rounding set to zero.
void set_cost(const Matrix& covariance, double rho, Problem& problem);

// False if some weight can grow for ever at no cost.
bool is_bounded(const Problem& problem);

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_PROBLEM_H_
