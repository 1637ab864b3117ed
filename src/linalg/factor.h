// Full-column-rank factors of positive semi-definite matrices.
#ifndef MSWDRO_LINALG_FACTOR_H_
#define MSWDRO_LINALG_FACTOR_H_

#include "linalg/types.h"

namespace mswdro {

// Where a covariance is looked at: in all of R^N, or in the complement of the
// constant vector, which is all that a Laplacian sees.
enum class Space { kFull, kContrasts };

// F with F F' = S, or (I - J) S (I - J) for contrasts, and as many columns as
// that has rank. The rank does not depend on the units of single variables.
Matrix psd_factor(const Matrix& covariance, Space space);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_FACTOR_H_
