#include "rows/moments.h"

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
                      const std::vector<int>& breaks, bool contrasts) {
  const double n = static_cast<double>(rows.rows());
  const auto seen = rows.array() == rows.array();
  Matrix signal = seen.select(rows, 0.0);
  if (contrasts) {
    const Vector common = signal.rowwise().sum().array() /
                          seen.cast<double>().rowwise().sum().max(1.0);
    signal = seen.select(signal.colwise() - common, 0.0);
  }
  // What a product of two rows would sum to, at a correlation of one.
  double observed = 0.0;
  for (Index j = 0; j < signal.cols(); ++j) {
    const auto count = static_cast<double>(seen.col(j).count());
    const double mean = signal.col(j).sum() / std::max(count, 1.0);
    signal.col(j) = seen.col(j).select(signal.col(j).array() - mean, 0.0);
    signal.col(j).stableNormalize();
    observed += count / n;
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
    const double r = sum / observed + 1.0 / n;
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
