#ifndef MSWDRO_ROWS_COVARIANCE_CHECK_H_
#define MSWDRO_ROWS_COVARIANCE_CHECK_H_

#include "linalg/types.h"

namespace mswdro {

// What keeps a finite square matrix from being a covariance. Both tests are on
// the correlation scale, so that no variable's units matter.
struct CovarianceFault {
  enum class Kind { kNone, kAsymmetric, kIndefinite };

  Kind kind = Kind::kNone;
  // The least symmetric entry; or, twice, the variable that weighs most in the
  // direction of most negative variance.
  Index row = 0;
  Index column = 0;
};

CovarianceFault check_covariance(const ConstMatrixRef& a);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_COVARIANCE_CHECK_H_
