// What the models' samplers share.
#ifndef MSWDRO_SAMPLING_SAMPLING_H_
#define MSWDRO_SAMPLING_SAMPLING_H_

#include <algorithm>
#include <vector>

#include "linalg/types.h"

namespace mswdro {

using Array = Eigen::ArrayXd;

// Two show whether they agree; more would each get fewer sweeps.
constexpr int kChains = 2;

struct Sampling {
  int sweeps = 0;  // of each chain
  int seed = 0;
  Index stream = 0;  // of the first chain
  int draws = 0;     // of the edge weights, to keep from each chain
  // Are the sites consecutive windows, and not exchangeable?
  bool ordered = false;

  // A longer burn-in forgets the start better, and leaves fewer sweeps.
  int burn_in() const { return sweeps / 3; }
  int kept() const { return sweeps - burn_in(); }
  bool keeps(int sweep) const { return sweep >= burn_in(); }
  bool draws_at(int sweep) const {
    return draws > 0 && keeps(sweep) &&
           (sweeps - 1 - sweep) % ((kept() + draws - 1) / draws) == 0;
  }
};

// One site, as a sampler sees it.
struct SiteData {
  Matrix covariance;
  double freedom = 0.0;  // the independent rows that it is worth
  // Each of the following is empty where it does not apply.
  Matrix rows;                         // centred, with a value in every gap
  std::vector<std::vector<int>> gaps;  // for each node, the rows that lack it
  Vector level;                        // the direction of a lost common level
  // For each candidate edge: one, or zero if the site lacks either node.
  Array informed;
};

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

// What a sampler found at one site.
struct SitePosterior {
  Array probability;  // of each candidate edge
  Array negative;     // that it is there and negative; empty if none can be
  // The rest is only for the sites that are reported.
  Array gap;       // between two halves of the sweeps, in `probability`
  Array estimate;  // of each weight, to compare sites by
  Matrix precision, covariance;  // their means
  EdgeDraws draws;
};

struct Posterior {
  std::vector<SitePosterior> sites;
  SitePosterior shared;  // its probabilities and their gap
  Vector changes;        // of ordered sites: at each boundary
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_SAMPLING_H_
