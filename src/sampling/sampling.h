// What the models' samplers share.
#ifndef MSWDRO_SAMPLING_SAMPLING_H_
#define MSWDRO_SAMPLING_SAMPLING_H_

#include <algorithm>
#include <vector>

#include "rows/layer.h"
#include "runtime/runtime.h"

namespace mswdro {

// Two show whether they agree; more would each get fewer sweeps.
constexpr int kChains = 2;

struct Sampling {
  int sweeps = 0;  // of each chain
  int seed = 0;
  Index stream = 0;  // of the first chain
  int draws = 0;     // of the edge weights, to keep from each chain
  // Are the sites consecutive windows, and not exchangeable?
  bool ordered = false;
  // Otherwise, that each site, in the rows, belongs to each cluster.
  Matrix membership;
  bool has_target = false;  // is it the last site, and the others its sources?

  // A longer burn-in forgets the start better, and leaves fewer sweeps.
  int burn_in() const { return sweeps / 3; }
  int kept() const { return sweeps - burn_in(); }
  bool keeps(int sweep) const { return sweep >= burn_in(); }
  bool draws_at(int sweep) const {
    return draws > 0 && keeps(sweep) &&
           (sweeps - 1 - sweep) % ((kept() + draws - 1) / draws) == 0;
  }
};

// Takes independent `runs` through their sweeps. A run has a chain for each of
// its `sites`: sweep() moves one, and tie() follows them all.
template <typename Run>
void run_chains(std::vector<Run>& runs, Index sites, const Sampling& sampling,
                Runtime& runtime) {
  const auto count = static_cast<Index>(runs.size());
  runtime.begin("Sampling edges", sampling.sweeps);
  for (int sweep = 0; sweep < sampling.sweeps; ++sweep) {
    runtime.parallel_for(count * sites, [&](Index task) {
      runs[task / sites].sweep(task % sites, sweep, runtime);
    });
    runtime.parallel_for(count,
                         [&](Index run) { runs[run].tie(sweep, runtime); });
    runtime.advance();
  }
}

// Draws of the edge weights, without their zeros.
struct EdgeDraws {
  void add(const Vector& weights) {
    for (int e = 0; e < weights.size(); ++e) {
      if (weights(e) != 0.0) {
        edge.push_back(e);
        weight.push_back(weights(e));
      }
    }
    ends.push_back(static_cast<int>(edge.size()));
  }

  void append(const EdgeDraws& other) {
    for (const int end : other.ends) {
      ends.push_back(end + static_cast<int>(edge.size()));
    }
    edge.insert(edge.end(), other.edge.begin(), other.edge.end());
    weight.insert(weight.end(), other.weight.begin(), other.weight.end());
  }

  std::vector<int> ends;  // of each draw's entries
  std::vector<int> edge;
  std::vector<double> weight;
};

// The means of what a site's row layers drew. Each is empty where it does not
// apply, and all are for a site with neither effects nor latent variables.
struct Explained {
  Matrix covariance;  // of the residuals
  Matrix effects;
  Vector mean;
  Matrix hidden;     // the covariance that the factors add
  Matrix residuals;  // their last draw, with a row for each row
};

// What a sampler found at one site.
struct SitePosterior {
  Array probability;  // of each candidate edge
  Array negative;     // that it is there and negative; empty if none can be
  // The rest is only for the sites that are reported.
  Array gap;       // between two halves of the sweeps, in `probability`
  Array estimate;  // of each weight, to compare sites by
  Matrix precision, covariance;  // their means
  EdgeDraws draws;
  Explained explained;
};

struct Posterior {
  std::vector<SitePosterior> sites;
  SitePosterior shared;                 // its probabilities and their gap
  std::vector<SitePosterior> clusters;  // the same for each, without the gap
  Vector changes;                       // of ordered sites: at each boundary
};

struct Selection {
  Posterior edges, lags;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_SAMPLING_H_
