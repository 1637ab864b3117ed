#ifndef MSWDRO_TRANSPORT_BURES_H_
#define MSWDRO_TRANSPORT_BURES_H_

#include "linalg/types.h"

namespace mswdro {

// The Bures distance between a a' and b b', from their factors.
double bures_distance(const Matrix& a, const Matrix& b);

}  // namespace mswdro

#endif  // MSWDRO_TRANSPORT_BURES_H_
