#include "sampling/tied_rows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense.h"

namespace mswdro {
namespace {

constexpr int kWarmUps = 4;
// Of a standardised effect, until the sites have spoken.
constexpr double kFirstVariance = 0.25;
// Sites that were tied more tightly could not move their mean.
constexpr double kLeastVariance = 1e-3;
// A site's variance leans towards the others', which count as twice so many
// effects.
constexpr double kLeanShape = 2.0;

}  // namespace

TiedRows::TiedRows(const std::vector<SiteData>& sites, const Sampling& sampling,
                   Draws draws)
    : sites_(&sites),
      sampling_(&sampling),
      sums_(sites.size()),
      draws_(draws.split()) {
  for (const SiteData& site : sites) {
    layers_.emplace_back(site, draws.split());
  }
  const auto count = static_cast<Index>(sites.size());
  const Index nodes = sites[0].covariance.rows();
  if (sites[0].lags() > 0) {
    lags_.emplace(count, sites[0].lags() * nodes * (nodes - 1),
                  std::min(0.15, 2.0 / static_cast<double>(nodes)), sampling,
                  draws.split());
  }
  mean_ = layers_[0].rows.dense;
  if (sites[0].loadings.size() > 0) {
    mean_.bottomRows(sites[0].loadings.rows()) = sites[0].loadings;
  }
  size_.setConstant(mean_.rows(), kFirstVariance);
  variances_ = size_.replicate(1, count);
  // Near a common start, the sites' factors cannot rotate apart.
  variances_.bottomRows(sites[0].loadings.rows()) /= 10.0;
}

void TiedRows::advise(Index site) {
  EffectPrior& prior = layers_[site].rows.prior;
  prior.mean = mean_;
  prior.variance = variances_.col(site);
  if (lags_) {
    prior.sparse = &lags_->prior(site);
    prior.readings = &lags_->readings(site);
  }
}

void TiedRows::warm_up(Index site) {
  advise(site);
  for (int round = 0; round < kWarmUps && mean_.size() > 0; ++round) {
    layers_[site].redraw((covariance(site).diagonal().array() + 1e-4)
                             .inverse()
                             .matrix()
                             .asDiagonal());
  }
}

void TiedRows::redraw(Index site, int sweep, const Matrix& precision) {
  if (layers_[site].due(sweep)) {
    advise(site);
    layers_[site].redraw(precision);
  }
  const SiteData& data = (*sites_)[site];
  if (!sampling_->keeps(sweep) || !(data.latent || mean_.size() > 0)) {
    return;
  }
  const Rows& rows = layers_[site].rows;
  Matrix hidden;
  if (data.loadings.size() > 0) {
    gram(rows.effects.bottomRows(data.loadings.rows()), kTransposed, hidden);
  }
  const auto add = [&](auto& sum, const auto& value) {
    if (sum.size() == 0) {
      sum = 0.0 * value;
    }
    sum += value / sampling_->kept();
  };
  add(sums_[site].covariance, covariance(site));
  add(sums_[site].effects, rows.effects);
  add(sums_[site].mean, rows.mean);
  add(sums_[site].hidden, hidden);
}

void TiedRows::lean() {
  const Index nodes = mean_.cols();
  const double half = static_cast<double>(nodes) / 2.0;
  for (Index k = 0; k < mean_.rows(); ++k) {
    const double precision =
        variances_.row(k).cwiseInverse().sum() + 1.0 / size_(k);
    for (Index j = 0; j < nodes; ++j) {
      mean_(k, j) = draws_.normal() / std::sqrt(precision);
    }
    for (Index m = 0; m < variances_.cols(); ++m) {
      mean_.row(k) +=
          layers_[m].rows.dense.row(k) / (variances_(k, m) * precision);
    }
    size_(k) =
        (0.01 + mean_.row(k).squaredNorm() / 2.0) / draws_.gamma(1.0 + half);
    const double usual = 1.0 / variances_.row(k).cwiseInverse().mean();
    for (Index m = 0; m < variances_.cols(); ++m) {
      const double square =
          (layers_[m].rows.dense.row(k) - mean_.row(k)).squaredNorm();
      variances_(k, m) = std::max(
          (kLeanShape * usual + square / 2.0) / draws_.gamma(kLeanShape + half),
          kLeastVariance);
    }
  }
}

void TiedRows::tie(int sweep, Runtime& runtime) {
  lean();
  if (lags_) {
    lags_->update(sampling_->keeps(sweep), runtime);
  }
}

Explained TiedRows::explained(Index site) {
  Explained result = std::move(sums_[site]);
  if (result.covariance.size() > 0) {
    result.residuals = layers_[site].rows.residuals.transpose();
  }
  return result;
}

}  // namespace mswdro
