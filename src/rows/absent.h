// Nodes that a whole site lacks.
//
// Its own rows say nothing about them. EM over the sites, as if they shared one
// correlation matrix, regresses the absent nodes on the observed ones, and each
// site then applies that regression to its own correlations.
#ifndef MSWDRO_ROWS_ABSENT_H_
#define MSWDRO_ROWS_ABSENT_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// A whole row is `map` times the row with zeros at its absent nodes, plus noise
// of covariance `residual`.
struct Extension {
  Matrix map, residual, correlation;
};

// NaN marks the rows and columns of a site's absent nodes. `rows` weighs the
// sites.
std::vector<Extension> extend_sites(const std::vector<Matrix>& correlations,
                                    const Vector& rows, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_ABSENT_H_
