#ifndef MSWDRO_LINALG_TYPES_H_
#define MSWDRO_LINALG_TYPES_H_

#include "linalg/eigen.h"

namespace mswdro {

using Index = Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using MatrixRef = Eigen::Ref<Matrix>;
using ConstMatrixRef = Eigen::Ref<const Matrix>;

// The Frobenius inner product tr(a' b).
inline double inner(const Matrix& a, const Matrix& b) {
  return a.cwiseProduct(b).sum();
}

}  // namespace mswdro

#endif  // MSWDRO_LINALG_TYPES_H_
