#ifndef MSWDRO_TUNING_SOURCE_WEIGHTS_H_
#define MSWDRO_TUNING_SOURCE_WEIGHTS_H_

#include "linalg/types.h"
#include "tuning/validation.h"

namespace mswdro {

// Source weights softmax(a) that minimise
//   evidence * held-out loss + |a|^2 / (2 prior variance),
// with the rest of `candidate` fixed. With evidence = rows * nodes / 2 this is
// a posterior mode, so a small target leaves the weights nearly equal.
Vector choose_source_weights(Validation& validation, Candidate candidate,
                             double evidence);

}  // namespace mswdro

#endif  // MSWDRO_TUNING_SOURCE_WEIGHTS_H_
