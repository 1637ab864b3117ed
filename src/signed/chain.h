// A Gibbs sampler over one site's sparse precision matrix.
//
// It draws a column at a time, which keeps K positive definite (Wang, 2015).
// With T the scatter of n rows, A the inverse of K without node j, k the
// column's off-diagonal part and c a little above T_jj, K_jj - k' A k is gamma,
// and k has the log-likelihood -T_j' k - c k' A k / 2.
#ifndef MSWDRO_SIGNED_CHAIN_H_
#define MSWDRO_SIGNED_CHAIN_H_

#include <vector>

#include "graph/graph.h"
#include "graph/neighbours.h"
#include "linalg/delayed.h"
#include "runtime/draws.h"
#include "runtime/runtime.h"

namespace mswdro {

class SignedChain {
 public:
  // `index` gives each pair's place among the candidates, or -1. It and
  // `graph` must outlive the chain. `variances` are about the rows', and
  // `start` is positive definite.
  SignedChain(const Graph& graph, const Eigen::MatrixXi& index, double freedom,
              const Vector& variances, Matrix start, const Draws& draws);

  // `observed` is the rows' covariance. `readings` gets what it says of each
  // candidate edge.
  void sweep(const Matrix& observed, const SitePrior& prior,
             std::vector<Reading>& readings, Runtime& runtime);

  const Matrix& precision() const { return precision_; }
  const Matrix& covariance() { return covariance_.flush(); }
  // Of the candidate edges.
  Vector partial_correlations() const;

 private:
  void draw_column(Index j, const Matrix& observed, const SitePrior& prior,
                   std::vector<Reading>& readings);

  const Graph* graph_;
  const Eigen::MatrixXi* index_;
  double freedom_;
  Draws draws_;
  Matrix precision_;
  DelayedMatrix covariance_;
  std::vector<Choice> choices_;
  Vector scale_;  // turns partial correlations into entries of K
  Vector prior_rates_;
  int sweeps_ = 0;

  // One column's work. own_ is that of K^-1.
  Neighbours neighbours_;
  Vector own_, column_, image_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_CHAIN_H_
