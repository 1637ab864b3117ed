#ifndef MSWDRO_LAPLACIAN_SITE_MODEL_H_
#define MSWDRO_LAPLACIAN_SITE_MODEL_H_

#include "laplacian/chain.h"
#include "rows/layers.h"

namespace mswdro {

// What other sites suggest about this one's weights.
struct WeightHint {
  Array log_weight;    // of each candidate edge, relative to a typical edge
  double slope = 0.5;  // from unrelated weights (0) to equal ones (1)
  double shape = 4.0;
};

// Averages over the sweeps of one chain.
struct ChainMeans {
  Array probability;
  Array weight;    // given that there is an edge
  Matrix inverse;  // has the same z() as the mean of (L + J)^-1
  double shape = 0.0;
  double typical_weight = 0.0;
  Array drift;  // `probability` in the later kept sweeps, less the earlier
  EdgeDraws draws;
};

// The convex estimate, roughly: where a chain starts.
Vector starting_graph(const Graph& graph, const SiteEvidence& site,
                      Runtime& runtime);

// The share of the candidates that `weights` really uses: the many slight edges
// of a convex estimate count for little.
double effective_density(const SiteEvidence& site, const Vector& weights);

// One site's chain, with the prior of its weights learned by stochastic EM:
// gamma, with log mean = level + slope * hint.
class SiteModel {
 public:
  // `data` must outlive this, and `site` is its evidence.
  SiteModel(const Graph& graph, const SiteData& data, const SiteEvidence& site,
            const Vector& start, const WeightHint& hint, Draws draws);

  // One sweep and one step of EM.
  void step(const Array& odds, int sweep, const Sampling& sampling,
            Runtime& runtime);

  const Chain& chain() const { return chain_; }
  ChainMeans posterior() const;

 private:
  void learn_slab();

  Chain chain_;
  RowLayers layers_;
  const Array* informed_;
  Array offset_;  // added to the log mean
  Array hint_;
  double hinted_shape_;
  double hinted_slope_;
  double level_ = 0.0;
  double slope_;
  Slab slab_;
  ChainMeans sum_;
  int kept_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_SITE_MODEL_H_
