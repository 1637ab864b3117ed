#ifndef MSWDRO_LAPLACIAN_CHAIN_H_
#define MSWDRO_LAPLACIAN_CHAIN_H_

#include <utility>
#include <vector>

#include "laplacian/objective.h"
#include "laplacian/problem.h"
#include "laplacian/resistances.h"
#include "linalg/types.h"
#include "runtime/draws.h"
#include "runtime/runtime.h"
#include "sampling/sampling.h"

namespace mswdro {

// All that the likelihood needs from one site.
struct SiteEvidence {
  Vector spread;  // z(S) of each candidate edge: positive, and typically one
  double degrees_of_freedom = 0.0;
};

Vector edge_spreads(const Graph& graph, const Matrix& covariance);

// The prior of an edge's weight, given that there is an edge.
struct Slab {
  double shape = 0.0;  // of a gamma distribution
  Array mean;          // for each candidate edge
};

// A Gibbs sampler over one site's connected graphs and their weights.
class Chain {
 public:
  // `graph` must outlive the chain, and `weights` must connect it.
  Chain(const Graph& graph, const SiteEvidence& site, Vector weights,
        const Draws& draws);

  // Draws every candidate edge once, given its prior `odds` of being there.
  void sweep(const Array& odds, const Slab& slab, Runtime& runtime);

  // Multiplies all weights by one factor, drawn from its likelihood, and
  // returns it. Single edges move the scale of a dense graph only slowly.
  double rescale();

  // Replaces the rows' covariance.
  void observe(const Matrix& covariance) {
    problem_.cost = edge_spreads(*problem_.graph, covariance);
  }

  Matrix laplacian() const;

  const Vector& weights() const { return weights_; }

  // Has the same z() as (L + J)^-1 had when the last sweep began.
  const Matrix& inverse() const { return objective_.inverse; }

  // The last sweep's conditionals, whose averages are less noisy than those of
  // the draws.
  Array bayes_factor;
  Array probability;
  Array weight_if_present;

 private:
  // A neighbour of `node` other than `except`, at random, and how many there
  // are to choose from.
  std::pair<int, int> draw_neighbour(int node, int except);
  void slide(int node, const Array& odds, const Slab& slab);
  void set_weight(Index e, Edge edge, double weight);
  double gamma(double shape);

  Problem problem_;
  double half_freedom_;
  Vector weights_;
  Eigen::MatrixXi edge_index_;  // of each pair; -1 if it is no candidate
  std::vector<int> neighbours_;
  Objective objective_;
  Resistances resistances_;
  Draws draws_;
  Index sweeps_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_CHAIN_H_
