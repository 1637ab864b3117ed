#ifndef MSWDRO_LAPLACIAN_OBJECTIVE_H_
#define MSWDRO_LAPLACIAN_OBJECTIVE_H_

#include "laplacian/problem.h"
#include "linalg/types.h"

namespace mswdro {

// The objective and its gradient at one set of weights.
//
// It factors L with one node grounded: det(L + J) is N times that determinant,
// and the inverse has the same effective resistances. Unlike L + J, the
// grounded matrix is as accurate in any units.
class Objective {
 public:
  // The objective; infinite if the weights leave the graph disconnected.
  double evaluate(const Problem& problem, const Vector& weights);

  // Call once after a finite evaluate(), with the same arguments. Fills the
  // members below and returns the KKT residual max |min(w d, g / d)|.
  double differentiate(const Problem& problem, const Vector& weights);

  // Set by evaluate().
  double log_det = 0.0;  // log det(L + J)
  double norm = 0.0;     // |L|_F
  Vector degrees;

  // Set by differentiate().
  Matrix inverse;     // has the same z() as (L + J)^-1
  Vector resistance;  // z((L + J)^-1)
  Vector slope;       // d = cost + epsilon z(L) / |L|_F
  Vector gradient;    // g = d - resistance

 private:
  Index ground_ = 0;
  Matrix scratch_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_OBJECTIVE_H_
