// What a site's rows are reduced to: their scatter, summed in chunks, and their
// effective number, by the formula of Bartlett (1946).
#ifndef MSWDRO_ROWS_MOMENTS_H_
#define MSWDRO_ROWS_MOMENTS_H_

#include <vector>

#include "linalg/types.h"

namespace mswdro {

// sum_i (x_i - centre)(x_i - centre)', without a copy of all rows.
Matrix scatter(const ConstMatrixRef& rows, const Vector& centre);

// How many independent rows would estimate a covariance as well as these:
// n / (1 + 2 sum_k r_k^2) (Bartlett), where r_k is the lag-k autocorrelation of
// the rows or their `contrasts`, averaged over nodes. NaN marks a gap. `breaks`
// holds the first row of each subject, and then the number of rows. Lags stay
// inside a subject, and stop where the autocorrelation has sunk into its noise.
double effective_rows(const ConstMatrixRef& rows,
                      const std::vector<int>& breaks, bool contrasts);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_MOMENTS_H_
