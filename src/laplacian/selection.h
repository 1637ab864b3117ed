// The probability of every candidate edge, under the Laplacian model.
//
// Each site has a sparse Laplacian with a spike-and-slab prior, which a Gibbs
// sampler visits one edge at a time: by the matrix determinant lemma, an edge's
// likelihood needs only its effective resistance. The sources rate one shared
// graph (Dawid and Skene, 1979), which gives the target its prior. All rates
// are fitted by stochastic EM between the sweeps.
#ifndef MSWDRO_LAPLACIAN_SELECTION_H_
#define MSWDRO_LAPLACIAN_SELECTION_H_

#include <vector>

#include "laplacian/site_model.h"

namespace mswdro {

// The sites from `reported` on are reported in full. If that is the last site
// alone, it is a target: it has chains of its own, and a prior from the others.
Selection sample_laplacian(const Graph& graph,
                           const std::vector<SiteData>& sites, Index reported,
                           const Sampling& sampling, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_SELECTION_H_
