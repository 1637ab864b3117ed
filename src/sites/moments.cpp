#include "sites/moments.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// Longer chunks make faster products, and a larger copy.
constexpr Index kChunkRows = 1024;
// More lags find a longer memory, at a pass over the rows for each.
constexpr Index kMaxLag = 100;
// A band-passed signal's autocorrelation crosses zero and comes back.
constexpr int kQuietLags = 3;

}  // namespace

Matrix scatter(const ConstMatrixRef& rows, const Vector& centre) {
  Matrix sum = Matrix::Zero(rows.cols(), rows.cols());
  Matrix chunk;
  Matrix term;
  for (Index first = 0; first < rows.rows(); first += kChunkRows) {
    chunk = rows.middleRows(first, std::min(kChunkRows, rows.rows() - first))
                .rowwise() -
            centre.transpose();
    gram(chunk, kTransposed, term);
    sum += term;
  }
  return sum;
}

double effective_rows(const ConstMatrixRef& rows,
                      const std::vector<int>& breaks) {
  const double n = static_cast<double>(rows.rows());
  Vector common = Vector::Zero(rows.rows());
  for (Index j = 0; j < rows.cols(); ++j) {
    common += rows.col(j) / static_cast<double>(rows.cols());
  }
  Matrix signal = rows.colwise() - common;
  for (Index j = 0; j < signal.cols(); ++j) {
    signal.col(j).array() -= signal.col(j).mean();
    signal.col(j).stableNormalize();
  }
  double inflation = 1.0;
  int quiet = 0;
  const Index last_lag = std::min(kMaxLag, rows.rows() / 3);
  for (Index lag = 1; lag <= last_lag && quiet < kQuietLags; ++lag) {
    double sum = 0.0;
    for (std::size_t s = 0; s + 1 < breaks.size(); ++s) {
      const Index length = breaks[s + 1] - breaks[s] - lag;
      if (length > 0) {
        sum += signal.middleRows(breaks[s], length)
                   .cwiseProduct(signal.middleRows(breaks[s] + lag, length))
                   .sum();
      }
    }
    // Centring alone gives independent rows an autocorrelation of -1 / n.
    const double r = sum / static_cast<double>(signal.cols()) + 1.0 / n;
    if (r * r * n > 1.0) {
      inflation += 2.0 * r * r;
      quiet = 0;
    } else {
      quiet += lag == 1 ? kQuietLags : 1;
    }
  }
  return n / inflation;
}

}  // namespace mswdro
