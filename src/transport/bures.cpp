#include "transport/bures.h"

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {

// min |a Q - b|_F over rotations Q. The usual trace formula would lose half of
// the digits of a small distance.
double bures_distance(const Matrix& a, const Matrix& b) {
  if (a.cols() > b.cols()) {
    return bures_distance(b, a);
  }
  if (a.cols() == 0) {
    return b.norm();
  }
  Matrix work;
  multiply(a, kTransposed, b, kPlain, work);
  const Svd svd(work);
  multiply(a, kPlain, svd.u, kPlain, work);
  Matrix difference = b;
  multiply_add(work, kPlain, svd.vt, kPlain, difference, -1.0);
  return difference.norm();
}

}  // namespace mswdro
