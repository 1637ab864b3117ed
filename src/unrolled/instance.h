// What the unrolled network takes: one instance, and its parameters.
#ifndef MSWDRO_UNROLLED_INSTANCE_H_
#define MSWDRO_UNROLLED_INSTANCE_H_

#include <vector>

#include "laplacian/problem.h"
#include "linalg/types.h"

namespace mswdro {

// Normalised, so that a typical edge has the cost one.
struct Instance {
  std::vector<Matrix> covariances;
  Graph graph;
  // The sites' weights are softmax(offset + features * a layer's coefficients).
  Matrix features;
  Vector offset;
  // Training needs one of these two, and the other is empty.
  Matrix laplacian;
  Matrix test_covariance;
};

// The parameters are a matrix with a row per layer. The weights' coefficients
// fill the columns from kCoefficients on.
enum Parameter : Index {
  kLogEpsilon,
  kLogRho,
  kLogPenalty,
  kLogSlope,
  kThreshold,
  kCoefficients
};

}  // namespace mswdro

#endif  // MSWDRO_UNROLLED_INSTANCE_H_
