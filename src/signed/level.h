// Rows that have lost a common level: y = x - t b, with t such that they sum to
// a constant. Their covariance is singular, which a signed graph could explain
// only by a negative edge on every pair. Given K, the lost t is Gaussian:
//   mean -b' K y / (b' K b),  variance 1 / (b' K b).
#ifndef MSWDRO_SIGNED_LEVEL_H_
#define MSWDRO_SIGNED_LEVEL_H_

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// t given y: its mean is slope' y.
struct LevelLaw {
  LevelLaw(const Matrix& precision, const Vector& direction);

  // The expected second moment of x, from that of y.
  Matrix expect(const Matrix& moment, const Vector& direction) const;

  Vector slope;
  double variance;
};

// The second moment of y + t b, from `moment` of y, `cross` of y with t, and
// `square` of t.
Matrix add_level(const Matrix& moment, const Vector& direction,
                 const Vector& cross, double square);

// The law of the level under a sparse K, by EM with a graphical lasso of
// penalty `rho` for its maximisation.
LevelLaw estimate_level(const Matrix& correlation, const Vector& direction,
                        double rho, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_LEVEL_H_
