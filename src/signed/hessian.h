#ifndef MSWDRO_SIGNED_HESSIAN_H_
#define MSWDRO_SIGNED_HESSIAN_H_

#include <vector>

#include "graph/pattern.h"
#include "linalg/types.h"
#include "optim/conjugate_gradients.h"
#include "signed/problem.h"

namespace mswdro {

// The signed objective's Hessian on a working set of edges, never formed. A
// vector stands for a symmetric matrix: its diagonal, and then the edges.
class SignedHessian {
 public:
  // `objective` must stay differentiated at `precision` while this is in use.
  // A `stiff` one is formed and factored after all, if it is small enough.
  void reset(const SignedObjective& objective, const Matrix& precision,
             const std::vector<Edge>& edges, bool stiff);
  bool factors() const { return dense_.size() > 0; }

  // The Frobenius inner product of the two matrices.
  double dot(const Vector& a, const Vector& b) const {
    return 2.0 * a.dot(b) - a.head(nodes_).dot(b.head(nodes_));
  }

  const Vector& position() const { return position_; }
  const Vector& diagonal() const { return diagonal_; }

  void apply(const Vector& x, Vector& out);

  // Moves `x` where `free` is one, by preconditioned conjugate gradients, until
  // `residual` has shrunk there by the factor `reduction`. Keeps
  // residual = rhs - H x everywhere.
  void solve(const Vector& free, double reduction, Vector& x, Vector& residual);

 private:
  friend class ConjugateGradients;
  // out = a X a, on the working set.
  void sandwich(const Matrix& a, const Vector& x, Vector& out);
  void form(const std::vector<Edge>& edges);
  void factor();
  double copies(Index k) const { return k < nodes_ ? 1.0 : 2.0; }
  void sparse_sandwich(const Vector& x, Vector& out);
  void precondition(const Vector& residual, Vector& out);

  const SignedObjective* objective_ = nullptr;
  const Matrix* precision_ = nullptr;
  Index nodes_ = 0;
  Pattern pattern_;
  std::vector<double> precision_slots_;
  Vector position_, diagonal_;
  const Vector* free_ = nullptr;
  ConjugateGradients gradients_;
  Vector masked_, column_;
  Matrix product_, transposed_;
  Matrix dense_,
      factor_;  // over the working set, and over the entries in chosen_
  std::vector<Index> chosen_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_HESSIAN_H_
