#ifndef MSWDRO_UNROLLED_BACKWARD_H_
#define MSWDRO_UNROLLED_BACKWARD_H_

#include "linalg/types.h"
#include "runtime/runtime.h"
#include "unrolled/instance.h"

namespace mswdro {

struct LossOptions {
  double discount;     // of each layer's loss against the next one's
  double edge_weight;  // of the cross-entropy against the relative error
  double tolerance;    // of the barycenters and their adjoints
};

// The discounted mean of the layers' losses. Unless `gradient` is null, it
// receives the gradient in `parameters`.
double network_loss(const Instance& instance, const Matrix& parameters,
                    const LossOptions& options, Runtime& runtime,
                    Matrix* gradient);

}  // namespace mswdro

#endif  // MSWDRO_UNROLLED_BACKWARD_H_
