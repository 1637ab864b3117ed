#ifndef MSWDRO_LAPLACIAN_START_H_
#define MSWDRO_LAPLACIAN_START_H_

#include "laplacian/problem.h"
#include "linalg/types.h"

namespace mswdro {

// Sparse, connected weights to start from: the cheapest spanning tree, and each
// node's most correlated neighbours. Throws if the graph is disconnected.
Vector starting_weights(const Problem& problem);

// The geometric mean cost on the cheapest spanning tree: the scale of the
// edges that a solution uses. Zero costs are left out.
double typical_cost(const Problem& problem);

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_START_H_
