// Smooth minimisation over the weights w >= 0 with a fixed sum.
#ifndef MSWDRO_BASELINES_SIMPLEX_H_
#define MSWDRO_BASELINES_SIMPLEX_H_

#include <functional>

#include "laplacian/problem.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// Returns the value, infinite outside the domain, and fills the gradient.
using SmoothFunction = std::function<double(const Vector&, Vector&)>;

// Projected gradient with Barzilai-Borwein steps and non-monotone backtracking
// (Birgin, Martinez and Raydan). `weights` starts in the domain and keeps its
// sum. The KKT residual is (w'g / sum w - min g) / mean |g| for the gradient g.
SolverStatus minimise_on_simplex(const SmoothFunction& function,
                                 const SolverOptions& options, Runtime& runtime,
                                 Vector& weights);

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_SIMPLEX_H_
