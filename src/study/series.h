// A vector autoregression, run forwards.
#ifndef MSWDRO_STUDY_SERIES_H_
#define MSWDRO_STUDY_SERIES_H_

#include "linalg/types.h"

namespace mswdro {

// Adds to each of `rows` what the earlier ones pass on, in turn. `effects` has
// the nodes at each lag in its rows. The first rows, one for each lag, are the
// start, and stay as they are.
Matrix run_series(const Matrix& effects, const ConstMatrixRef& rows);

}  // namespace mswdro

#endif  // MSWDRO_STUDY_SERIES_H_
