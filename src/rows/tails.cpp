#include "rows/tails.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "linalg/dense.h"

namespace mswdro {
namespace {

using Array = Eigen::ArrayXd;

// The weights settle in a few rounds. Many more would let a column that is
// mostly one value lose the rows in which it varies.
constexpr int kRounds = 5;
// The last is as good as Gaussian. Below the first there is no variance.
constexpr std::array<double, 14> kFreedoms{2,  2.5, 3,  4,  5,  6,   8,
                                           11, 15,  22, 35, 60, 120, 1e4};
// In log-likelihood: a smaller gain over the Gaussian leaves the rows alone.
constexpr double kLeastGain = 2.0;
// A row with this many times the median's squared distance is wild.
constexpr double kWild = 10.0;

double quantile(std::vector<double>& values, double share) {
  const auto at = values.begin() +
                  std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

// Squared distances d of rows with p observed cells, as d / scale ~ p F(p, nu).
struct DistanceLaw {
  DistanceLaw(const Array& distances, const Array& cells, double nu)
      : freedom(nu) {
    std::vector<double> ratios(static_cast<std::size_t>(cells.size()));
    Eigen::Map<Array>(ratios.data(), cells.size()) = distances / cells;
    scale = std::max(quantile(ratios, 0.5), 1e-6 * quantile(ratios, 1.0));
    for (int step = 0; step < 6; ++step) {
      weights = (nu + cells) / (nu + distances / scale);
      scale = (weights * distances).sum() / (weights * cells).sum();
    }
    weights = (nu + cells) / (nu + distances / scale);
    const double typical = cells.mean();
    log_likelihood =
        static_cast<double>(cells.size()) *
            (std::lgamma((nu + typical) / 2.0) - std::lgamma(nu / 2.0) -
             typical / 2.0 * std::log(nu * scale)) -
        ((nu + cells) / 2.0 * (1.0 + distances / (nu * scale)).log()).sum();
  }

  double freedom, scale, log_likelihood;
  Array weights;
};

DistanceLaw best_law(const Array& distances, const Array& cells) {
  DistanceLaw best(distances, cells, kFreedoms.back());
  best.log_likelihood += kLeastGain;
  for (const double nu : kFreedoms) {
    DistanceLaw law(distances, cells, nu);
    if (law.log_likelihood > best.log_likelihood) {
      best = law;
    }
  }
  return best;
}

}  // namespace

// The 80% quantile of the deviations serves where most values are tied, as at a
// detection limit, and the median's would vanish.
Margins::Margins(const ConstMatrixRef& rows)
    : centre(rows.cols()), spread(rows.cols()) {
  std::vector<double> values;
  for (Index j = 0; j < rows.cols(); ++j) {
    values.clear();
    std::copy_if(rows.col(j).data(), rows.col(j).data() + rows.rows(),
                 std::back_inserter(values),
                 [](double v) { return !std::isnan(v); });
    centre(j) = quantile(values, 0.5);
    Eigen::Map<Array> deviations(values.data(),
                                 static_cast<Index>(values.size()));
    deviations = (deviations - centre(j)).abs();
    spread(j) = quantile(values, 0.8) / 1.2816;
    if (spread(j) == 0.0) {
      spread(j) = std::sqrt(deviations.square().mean());
    }
  }
}

Tails fit_tails(const ConstMatrixRef& rows, Runtime& runtime) {
  const Margins margins(rows);
  const auto n = static_cast<double>(rows.rows());
  const auto p = static_cast<double>(rows.cols());
  const auto seen = rows.array() == rows.array();
  const Array cells = seen.cast<double>().rowwise().sum();
  // The diagonal counts as this many rows.
  const double prior_rows = p * std::min(1.0, p / n);
  Tails tails{Vector(), margins.centre};
  Matrix residuals;
  Matrix scatter;
  const auto centre_rows = [&] {
    residuals = seen.select((rows.rowwise() - tails.centre.transpose()) *
                                margins.spread.cwiseInverse().asDiagonal(),
                            0.0);
  };
  centre_rows();
  Array distances = residuals.rowwise().squaredNorm();
  DistanceLaw law(distances, cells, 4.0);
  for (int round = 0; round < kRounds; ++round) {
    runtime.checkpoint();
    const Array weights = law.weights / law.weights.mean();
    for (Index j = 0; j < rows.cols(); ++j) {
      tails.centre(j) += margins.spread(j) *
                         (weights * residuals.col(j).array()).sum() /
                         seen.col(j).select(weights, 0.0).sum();
    }
    centre_rows();
    Matrix weighted = residuals.array().colwise() * weights.sqrt();
    gram(weighted, kTransposed, scatter);
    scatter.diagonal().array() += prior_rows * scatter.diagonal().mean() / n;
    if (!cholesky(scatter)) {
      break;
    }
    solve_right(scatter, weighted);
    const Array leverage = weighted.rowwise().squaredNorm();
    // A row also pulls the centre, of which the others hold this share.
    const Array others = (1.0 - weights / n).max(1e-12);
    distances = leverage / (others * (others - leverage).max(1e-12) * weights);
    law = best_law(distances, cells);
    if (law.freedom == kFreedoms.back() && round > 0) {
      break;
    }
  }
  tails.weights = law.weights / law.weights.mean();
  tails.freedom = law.freedom == kFreedoms.back()
                      ? std::numeric_limits<double>::infinity()
                      : law.freedom;
  const Array size = distances / cells;
  std::vector<double> sizes(size.data(), size.data() + size.size());
  const auto tame = size <= kWild * quantile(sizes, 0.5);
  const Array energy = residuals.rowwise().squaredNorm();
  const double weighted = (energy * tails.weights.array()).mean();
  const double plain =
      tame.select(energy, 0.0).sum() / static_cast<double>(tame.count());
  tails.width = plain > 0.0 ? plain / weighted : 1.0;
  return tails;
}

}  // namespace mswdro
