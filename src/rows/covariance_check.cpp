#include "rows/covariance_check.h"

#include <algorithm>
#include <limits>

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {

CovarianceFault check_covariance(const ConstMatrixRef& a) {
  const double floor = std::max(1e-15 * a.cwiseAbs().maxCoeff(),
                                std::numeric_limits<double>::min());
  const Vector scale =
      a.diagonal().cwiseAbs().cwiseMax(floor).cwiseSqrt().cwiseInverse();
  const auto correlation = scale.asDiagonal() * a * scale.asDiagonal();
  Matrix scaled = correlation;
  CovarianceFault fault;
  if ((scaled - scaled.transpose())
          .cwiseAbs()
          .maxCoeff(&fault.row, &fault.column) > 2e-6) {
    fault.kind = CovarianceFault::Kind::kAsymmetric;
    return fault;
  }
  scaled.diagonal().array() += 1e-8;
  if (!cholesky(scaled)) {
    SymmetricEigen eigen;
    eigen.compute(correlation);
    eigen.vectors.col(0).cwiseAbs().maxCoeff(&fault.row);
    fault.column = fault.row;
    fault.kind = CovarianceFault::Kind::kIndefinite;
  }
  return fault;
}

}  // namespace mswdro
