#ifndef MSWDRO_TRANSPORT_ANDERSON_H_
#define MSWDRO_TRANSPORT_ANDERSON_H_

#include <array>

#include "linalg/types.h"

namespace mswdro {

// Anderson acceleration of a fixed-point iteration x <- x + residual(x).
class Anderson {
 public:
  void reset() { seen_ = 0; }

  // Moves `x` on. Returns false if that was a plain step.
  bool step(Matrix& x, const Matrix& residual);

  // Replaces the last step by the plain one, and forgets the history.
  void retract(Matrix& x);

 private:
  // A longer one saves rounds, at two more matrices for each.
  static constexpr int kMemory = 5;

  std::array<Matrix, kMemory> residual_changes_;
  std::array<Matrix, kMemory> image_changes_;
  Matrix last_residual_;
  Matrix last_image_;
  Matrix products_ = Matrix::Zero(kMemory, kMemory);
  Matrix system_ = Matrix::Zero(kMemory, kMemory);
  Vector mixture_ = Vector::Zero(kMemory);
  int seen_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_TRANSPORT_ANDERSON_H_
