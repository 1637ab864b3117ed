// The probability of every candidate edge, from all sites' evidence.
#ifndef MSWDRO_EDGES_SELECTION_H_
#define MSWDRO_EDGES_SELECTION_H_

#include <cstdint>
#include <vector>

#include "edges/site_model.h"

namespace mswdro {

struct Sampling {
  int sweeps = 0;  // of each of the target's chains; a source makes fewer
  std::uint64_t seed = 0;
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
