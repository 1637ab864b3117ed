// Weights for outlying rows, by Student's t.
//
// A row is Gaussian given its own gamma-distributed scale, whose expectation is
// its weight (Lange, Little and Taylor, 1989). Distances leave their own row
// out, and use a scatter that is shrunk to its diagonal: with few rows, each
// would otherwise explain itself. The degrees of freedom maximise the
// likelihood of those distances.
#ifndef MSWDRO_ROWS_TAILS_H_
#define MSWDRO_ROWS_TAILS_H_

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// Each column's median, and a standard deviation from its central values. NaN
// marks a gap, and no column is constant.
struct Margins {
  explicit Margins(const ConstMatrixRef& rows);

  Vector centre, spread;
};

struct Tails {
  Vector weights;  // with mean about one
  Vector centre;
  double freedom = 0.0;  // infinite where the rows look Gaussian
  // Turns the weighted scatter into the covariance of the rows that are not
  // wild.
  double width = 1.0;
};

Tails fit_tails(const ConstMatrixRef& rows, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_TAILS_H_
