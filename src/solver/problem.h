// The estimation problem, on edge weights w >= 0 with Laplacian L(w):
//   minimise  cost' w - log det(L + J) + epsilon |L|_F.
#ifndef MSWDRO_SOLVER_PROBLEM_H_
#define MSWDRO_SOLVER_PROBLEM_H_

#include <vector>

#include "linalg/types.h"

namespace mswdro {

struct Edge {
  int low;
  int high;
};

// Candidate edges in the order of R's lower.tri(): by `low`, then by `high`.
struct Graph {
  Index nodes = 0;
  std::vector<Edge> edges;

  Index size() const { return static_cast<Index>(edges.size()); }
};

struct Problem {
  const Graph* graph = nullptr;
  Vector cost;  // z(S) + 4 rho, or any other non-negative cost per edge
  double epsilon = 0.0;
};

struct SolverOptions {
  double tolerance = 1e-7;  // on the KKT residual
  int max_iterations = 500;
};

struct SolverStatus {
  bool converged = false;
  int iterations = 0;
  double kkt = 0.0;
  double objective = 0.0;
};

Graph complete_graph(Index nodes);

// The pairs where `mask` is not zero.
Graph masked_graph(const Matrix& mask);

// Each pair's place among the edges, or -1.
Eigen::MatrixXi edge_index(const Graph& graph);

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

#endif  // MSWDRO_SOLVER_PROBLEM_H_
