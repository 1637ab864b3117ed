#ifndef MSWDRO_LINALG_SOFTMAX_H_
#define MSWDRO_LINALG_SOFTMAX_H_

#include "linalg/types.h"

namespace mswdro {

inline Vector softmax(const Vector& logits) {
  const Vector powers = (logits.array() - logits.maxCoeff()).exp();
  return powers / powers.sum();
}

// The gradient in the logits, from the gradient in `weights` = softmax(logits).
inline Vector softmax_adjoint(const Vector& weights, const Vector& gradient) {
  return weights.array() * (gradient.array() - weights.dot(gradient));
}

}  // namespace mswdro

#endif  // MSWDRO_LINALG_SOFTMAX_H_
