// A Gibbs sampler over one site's sparse precision matrix.
//
// It draws a column at a time, which keeps K positive definite (Wang, 2015).
// With T the scatter of n rows, A the inverse of K without node j, k the
// column's off-diagonal part and c a little above T_jj, K_jj - k' A k is gamma,
// and k has the log-likelihood -T_j' k - c k' A k / 2. Each entry is chosen
// with the column's other entries integrated out, so that collinear neighbours
// can trade places; as in Tipping and Faul (2003), that costs a rank-one update
// for each change. The entries are then drawn together.
#ifndef MSWDRO_SIGNED_CHAIN_H_
#define MSWDRO_SIGNED_CHAIN_H_

#include <vector>

#include "graph/graph.h"
#include "graph/prior.h"
#include "linalg/delayed.h"
#include "runtime/draws.h"
#include "runtime/runtime.h"

namespace mswdro {

class SignedChain {
 public:
  // `index` gives each pair's place among the candidates, or -1. It and
  // `graph` must outlive the chain. `start` is positive definite.
  SignedChain(const Graph& graph, const Eigen::MatrixXi& index, double freedom,
              Matrix start, const Draws& draws);

  // `observed` is the rows' covariance. `readings` gets what it says of each
  // candidate edge.
  void sweep(const Matrix& observed, const SitePrior& prior,
             std::vector<Reading>& readings, Runtime& runtime);

  const Matrix& precision() const { return precision_; }
  const Matrix& covariance() { return covariance_.flush(); }
  // Of the candidate edges.
  Vector partial_correlations() const;

 private:
  // The prior of an entry of K: its mean and variance, both zero if absent.
  struct Entry {
    double mean = 0.0;
    double variance = 0.0;
  };
  Entry entry_prior(Choice choice, double scale, const SitePrior& prior) const;
  Choice choose(Reading reading, Choice shared, const SitePrior& prior);
  void draw_column(Index j, const SitePrior& prior,
                   std::vector<Reading>& readings);
  void change_prior(Index i, Entry entry);
  void draw_entries(Index j);

  const Graph* graph_;
  const Eigen::MatrixXi* index_;
  double freedom_;
  const Matrix* observed_ = nullptr;
  Draws draws_;
  Matrix precision_;
  DelayedMatrix covariance_;
  std::vector<Choice> choices_;
  Vector scale_;  // turns partial correlations into entries of K
  int sweeps_ = 0;

  // One column's work. An entry's log-likelihood, with the priors in entries_
  // integrated out, is slope_ x - curvature_ x^2 / 2.
  double rate_ = 0.0;  // c
  Vector own_;         // column j of K^-1
  Vector slope_, curvature_, work_;
  std::vector<Entry> entries_;
  std::vector<Index> slot_;     // of each node's column in columns_, or -1
  std::vector<Index> touched_;  // the nodes that have one
  Matrix columns_;              // of c A
  Matrix updates_;              // the curvature has lost gain u u' for each
  std::vector<double> gains_, coefficients_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_CHAIN_H_
