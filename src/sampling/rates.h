// What the ties learn of each site: how closely it follows the shared graph.
//
// A site has moved some share of the shared edges, and has edges of its own in
// proportion. That share is drawn from a grid, with the shared values summed
// out, so a small site keeps its doubt about it. A priori it is like the other
// sites'. A target may also be the very graph that its sources copy, as in the
// paper. The other rates, and the values' shares, take one step of EM a sweep.
#ifndef MSWDRO_SAMPLING_RATES_H_
#define MSWDRO_SAMPLING_RATES_H_

#include <vector>

#include "graph/prior.h"
#include "runtime/draws.h"
#include "sampling/sampling.h"

namespace mswdro {

using OfValues = Eigen::Array<double, kValues, 1>;
using OfMoves = Eigen::Array<double, 8, 1>;

// The shares of the shared edges that a site may have moved.
const OfMoves& moves();

// What one sweep expects at a site.
struct SiteCounts {
  double shared = 0.0, hits = 0.0, free = 0.0;
  double altered = 0.0, own = 0.0, scatter = 0.0;
  OfMoves log_likelihood = OfMoves::Zero();

  double edges() const { return hits + altered + own; }
};

struct Counts {
  std::vector<SiteCounts> sites;
  // Of each value, among the shared edges and among the sites' own.
  OfValues shared = OfValues::Zero(), own = OfValues::Zero();
  double coefficients = 0.0;
};

class Rates {
 public:
  // `density` is a first guess at the share of coefficients that are edges.
  Rates(Index sites, Index size, double density, const Sampling& sampling);

  // For the first time that the sites' readings are brought together.
  void start_sharing();
  void learn(const Counts& counts, Draws& draws);

  std::vector<SitePrior> priors;
  Eigen::ArrayXf shared;  // the chance of each shared value, and then of none

 private:
  void draw_moves(const Counts& counts, Draws& draws);

  const Sampling* sampling_;
  std::vector<Index> moves_;  // each site's place on the grid
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_RATES_H_
