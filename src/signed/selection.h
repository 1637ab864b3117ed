#ifndef MSWDRO_SIGNED_SELECTION_H_
#define MSWDRO_SIGNED_SELECTION_H_

#include <vector>

#include "graph/graph.h"
#include "runtime/runtime.h"
#include "sampling/sampling.h"

namespace mswdro {

// Samples all sites side by side, in independent runs. The sites from
// `reported` on are reported in full. They are in standard units.
Selection sample_signed(const Graph& graph, const std::vector<SiteData>& sites,
                        Index reported, const Sampling& sampling,
                        Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_SELECTION_H_
