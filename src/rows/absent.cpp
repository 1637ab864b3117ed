#include "rows/absent.h"

#include <cmath>
#include <cstddef>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// A node that few sites saw needs many rounds, but no more exactness than this.
constexpr int kMaxRounds = 200;
constexpr double kTolerance = 1e-3;

// With K's absent block as a matrix of full size, and ones elsewhere on its
// diagonal, the regression is -block^-1 K.
Extension extend(const Matrix& correlation, const Matrix& precision) {
  const Index n = precision.rows();
  const Vector absent = correlation.diagonal().array().isNaN().cast<double>();
  if (absent.sum() == 0.0) {
    return {Matrix(), Matrix(), correlation};
  }
  const Vector seen = 1.0 - absent.array();
  Extension site{Matrix::Identity(n, n),
                 absent.asDiagonal() * precision * absent.asDiagonal(),
                 Matrix()};
  Matrix work;
  site.residual.diagonal() += seen;
  cholesky(site.residual);
  invert_cholesky(site.residual, work);
  site.residual.diagonal() -= seen;
  multiply_add(site.residual, kPlain, precision, kPlain, site.map, -1.0);
  const Matrix known = correlation.array().isNaN().select(0.0, correlation);
  multiply(site.map, kPlain, known, kPlain, work);
  site.correlation = site.residual;
  multiply_add(work, kPlain, site.map, kTransposed, site.correlation);
  mirror_lower(site.correlation);
  return site;
}

}  // namespace

std::vector<Extension> extend_sites(const std::vector<Matrix>& correlations,
                                    const Vector& rows, Runtime& runtime) {
  const Index n = correlations[0].rows();
  // The identity counts as this many rows, which keeps the regression finite.
  const double prior_rows = 0.25 * static_cast<double>(n);
  std::vector<Extension> sites(correlations.size());
  Matrix shared = Matrix::Identity(n, n);
  Matrix scratch;
  for (int round = 0; round < kMaxRounds; ++round) {
    Matrix precision = shared;
    cholesky(precision);
    invert_cholesky(precision, scratch);
    runtime.parallel_for_size(n, rows.size(), [&](Index m) {
      sites[m] = extend(correlations[m], precision);
    });
    Matrix next = prior_rows * Matrix::Identity(n, n);
    for (Index m = 0; m < rows.size(); ++m) {
      next += rows(m) * sites[m].correlation;
    }
    next /= rows.sum() + prior_rows;
    const double change = (next - shared).cwiseAbs().maxCoeff();
    shared = next;
    if (change <= kTolerance) {
      break;
    }
    runtime.checkpoint();
  }
  return sites;
}

}  // namespace mswdro
