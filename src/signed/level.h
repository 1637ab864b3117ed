#ifndef MSWDRO_SIGNED_LEVEL_H_
#define MSWDRO_SIGNED_LEVEL_H_

#include "rows/level.h"
#include "runtime/runtime.h"

namespace mswdro {

// The law of the level under a sparse K, by EM with a graphical lasso of
// penalty `rho` for its maximisation.
LevelLaw estimate_level(const Matrix& correlation, const Vector& direction,
                        double rho, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_LEVEL_H_
