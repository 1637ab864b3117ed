#ifndef MSWDRO_TUNING_SOURCE_WEIGHTS_H_
#define MSWDRO_TUNING_SOURCE_WEIGHTS_H_

#include "linalg/types.h"
#include "tuning/validation.h"

namespace mswdro {

// From equal ones, the source weights softmax(a) that minimise
//   evidence * the target's held-out loss + |a|^2 / (2 prior variance),
// with the rest of `candidate` fixed. This is a posterior mode, so a small
// target leaves the weights nearly equal. The evidence is rows * nodes / 2 for
// Gaussian rows, and is divided by their dispersion where the tails are
// heavier.
Vector choose_source_weights(Validation& validation, Candidate candidate,
                             double rows, double nodes);

}  // namespace mswdro

#endif  // MSWDRO_TUNING_SOURCE_WEIGHTS_H_
