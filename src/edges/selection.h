// The probability of every candidate edge, from all sites' evidence.
//
// Each site has a sparse Laplacian with a spike-and-slab prior, which a Gibbs
// sampler visits one edge at a time: by the matrix determinant lemma, an edge's
// likelihood needs only its effective resistance. The sources rate one shared
// graph (Dawid and Skene, 1979), which gives the target its prior. All rates
// are fitted by stochastic EM between the sweeps.
#ifndef MSWDRO_EDGES_SELECTION_H_
#define MSWDRO_EDGES_SELECTION_H_

#include <vector>

#include "edges/site_model.h"

namespace mswdro {

struct Sampling {
  int sweeps = 0;  // of each of the target's chains; a source makes fewer
  int seed = 0;
  Index stream = 0;  // of the first chain
};

struct SourcePosterior {
  Array shared;        // the probability of each edge of the shared graph
  Matrix probability;  // a column for each source
  WeightHint hint;
  Array drift;  // `shared` in the later kept sweeps, less that in the earlier
};

// Samples the sources side by side, each with a prior from the others.
SourcePosterior sample_sources(const Graph& graph,
                               const std::vector<SiteEvidence>& sources,
                               const Sampling& sampling, Runtime& runtime);

// Independent chains for the target. `sources` may be empty.
std::vector<SitePosterior> sample_target(const Graph& graph,
                                         const SiteEvidence& target,
                                         const SourcePosterior& sources,
                                         const Sampling& sampling,
                                         Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_EDGES_SELECTION_H_
