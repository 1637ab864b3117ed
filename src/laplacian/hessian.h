#ifndef MSWDRO_LAPLACIAN_HESSIAN_H_
#define MSWDRO_LAPLACIAN_HESSIAN_H_

#include <vector>

#include "graph/pattern.h"
#include "laplacian/objective.h"
#include "laplacian/problem.h"
#include "linalg/types.h"
#include "optim/conjugate_gradients.h"

namespace mswdro {

// The objective's Hessian on a working set of edges, never formed. Vectors
// have one entry per working edge, and live in storage that is sized once for
// all candidate edges.
class Hessian {
 public:
  using Span = Eigen::Ref<Vector>;
  using ConstSpan = Eigen::Ref<const Vector>;

  // `working` holds ascending indices into the problem's edges. `objective`
  // must stay differentiated at `weights` while this is in use. The
  // diagonal is raised by the share `damping`.
  void reset(const Problem& problem, const Objective& objective,
             const Vector& weights, const std::vector<Index>& working,
             double damping);

  Index size() const { return static_cast<Index>(edges_.size()); }
  double diagonal(Index k) const { return diagonal_(k); }

  void apply(const ConstSpan& x, Span out);

  // Moves `x` on the edges where `free` is one, by preconditioned conjugate
  // gradients, until `residual` has shrunk there by the factor `reduction`.
  // Keeps residual = rhs - H x on every working edge.
  void solve(const ConstSpan& free, double reduction, Span x, Span residual);

 private:
  friend class ConjugateGradients;
  static double dot(const ConstSpan& a, const ConstSpan& b) { return a.dot(b); }
  void factor_preconditioner(const ConstSpan& free);
  void precondition(const ConstSpan& residual, Span out);

  const Objective* objective_ = nullptr;
  double ridge_ = 0.0;  // epsilon / |L|_F
  double damping_ = 0.0;
  std::vector<Edge> edges_;
  Vector diagonal_;
  Vector norm_gradient_;  // z(L) / |L|_F

  Pattern pattern_;
  Matrix product_, transposed_;
  Vector node_work_, node_sums_;

  Vector edge_part_, edge_inverse_, node_part_;
  Matrix node_system_;
  ConjugateGradients gradients_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_HESSIAN_H_
