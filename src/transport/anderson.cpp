#include "transport/anderson.h"

#include <algorithm>

#include "linalg/dense.h"

namespace mswdro {

bool Anderson::step(Matrix& x, const Matrix& residual) {
  x += residual;
  const int used = std::min(seen_, kMemory);
  if (used > 0) {
    const int slot = (seen_ - 1) % kMemory;
    residual_changes_[slot] = residual - last_residual_;
    image_changes_[slot] = x - last_image_;
    for (int k = 0; k < used; ++k) {
      products_(slot, k) = inner(residual_changes_[slot], residual_changes_[k]);
      products_(k, slot) = products_(slot, k);
    }
  }
  last_residual_ = residual;
  last_image_ = x;
  ++seen_;
  if (used == 0) {
    return false;
  }

  system_.setIdentity();
  system_.topLeftCorner(used, used) = products_.topLeftCorner(used, used);
  system_.diagonal() *= 1.0 + 1e-10;
  if (!cholesky(system_)) {
    return false;
  }
  mixture_.setZero();
  for (int k = 0; k < used; ++k) {
    mixture_(k) = inner(residual_changes_[k], residual);
  }
  cholesky_solve(system_, mixture_);
  for (int k = 0; k < used; ++k) {
    x -= mixture_(k) * image_changes_[k];
  }
  return true;
}

void Anderson::retract(Matrix& x) {
  x = last_image_;
  reset();
}

}  // namespace mswdro
