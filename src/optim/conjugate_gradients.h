#ifndef MSWDRO_OPTIM_CONJUGATE_GRADIENTS_H_
#define MSWDRO_OPTIM_CONJUGATE_GRADIENTS_H_

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// Preconditioned conjugate gradients, with a workspace that is kept.
class ConjugateGradients {
 public:
  // Moves `x` until `residual` has shrunk by the factor `reduction`, in the
  // preconditioner's norm, and keeps residual = rhs - H x. A step cut short at
  // `most` iterations still descends. `system` has apply(x, out),
  // precondition(residual, out) and dot(a, b).
  template <typename System, typename Values>
  void solve(System& system, double reduction, int most, Values& x,
             Values& residual) {
    for (Vector* v : {&direction_, &image_, &preconditioned_}) {
      v->resize(x.size());
    }
    system.precondition(residual, direction_);
    double norm = system.dot(residual, direction_);
    const double goal = reduction * reduction * norm;
    for (int i = 0; i < most && norm > goal; ++i) {
      if (Runtime::current() != nullptr) {
        Runtime::current()->checkpoint();
      }
      system.apply(direction_, image_);
      const double curvature = system.dot(direction_, image_);
      if (!(curvature > 0.0)) {
        return;
      }
      x += norm / curvature * direction_;
      residual -= norm / curvature * image_;
      system.precondition(residual, preconditioned_);
      const double previous = norm;
      norm = system.dot(residual, preconditioned_);
      direction_ = preconditioned_ + norm / previous * direction_;
    }
  }

 private:
  Vector direction_, image_, preconditioned_;
};

}  // namespace mswdro

#endif  // MSWDRO_OPTIM_CONJUGATE_GRADIENTS_H_
