// The largest expected energy in a Wasserstein ball.
//
// For a quadratic loss, the dual has one variable (Kuhn, Mohajerin Esfahani,
// Nguyen and Shafieezadeh-Abadeh, 2019). In the precision's eigenbasis its
// slope is monotone, and bisection finds the root.
#ifndef MSWDRO_RISK_WORST_CASE_H_
#define MSWDRO_RISK_WORST_CASE_H_

#include "linalg/types.h"

namespace mswdro {

// For each radius r, the supremum of E[x' L x] over the laws within
// 2-Wasserstein distance r of one with second moment S. By duality it is
//   min over g > max l of  g r^2 + sum_i s_i (l_i + l_i^2 / (g - l_i)),
// where L = sum_i l_i v_i v_i' and s_i = v_i' S v_i.
Vector worst_case_energy(const Matrix& laplacian, const Matrix& second_moment,
                         const Vector& radii);

}  // namespace mswdro

#endif  // MSWDRO_RISK_WORST_CASE_H_
