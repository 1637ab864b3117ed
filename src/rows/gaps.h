// The mean and covariance of rows with gaps, by likelihood.
//
// This is EM for the Gaussian (Dempster, Laird and Rubin, 1977). It works from
// the precision matrix, so that a row costs the cube of its gaps and not of its
// observed cells; rows with the same gaps share that work. With too few rows
// the likelihood has no maximum, and a prior then steadies the expectations.
#ifndef MSWDRO_ROWS_GAPS_H_
#define MSWDRO_ROWS_GAPS_H_

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

struct Completion {
  Vector mean;
  Matrix covariance;  // the expected scatter, over the number of rows
  Matrix rows;        // with one fixed draw in each gap
  // The share of complete rows' information about a pair that these have.
  double information = 1.0;
  bool converged = false;
};

// NaN marks a gap, and no column is constant. `prior` is a correlation matrix
// that counts as `prior_rows` rows.
Completion complete_rows(const ConstMatrixRef& rows, const Matrix& prior,
                         double prior_rows, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_GAPS_H_
