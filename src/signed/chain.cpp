#include "signed/chain.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// A fresh inverse so often, so that rounding does not build up.
constexpr int kSweepsPerInverse = 10;
// The diagonal that scales the prior follows K's at this rate. A faster one
// carries a small site's noise into its prior.
constexpr double kScaleRate = 0.3;
// Of the diagonal's prior. It keeps K finite on singular data; a higher one
// acts like more rows without any edge, which a site of a few rows cannot
// outvote.
constexpr double kPriorRate = 0.3;

}  // namespace

SignedChain::SignedChain(const Graph& graph, const Eigen::MatrixXi& index,
                         double freedom, const Vector& variances, Matrix start,
                         const Draws& draws)
    : graph_(&graph),
      index_(&index),
      freedom_(freedom),
      draws_(draws),
      precision_(std::move(start)),
      choices_(graph.edges.size(), kNone),
      scale_(precision_.diagonal().cwiseSqrt()),
      prior_rates_(kPriorRate * variances) {
  const Vector partials = partial_correlations();
  for (Index e = 0; e < graph.size(); ++e) {
    if (std::abs(partials(e)) > grid_values()(0) / 2.0) {
      (grid_values() - static_cast<float>(partials(e)))
          .abs()
          .minCoeff(&choices_[e]);
    }
  }
}

Vector SignedChain::partial_correlations() const {
  const Vector scale = precision_.diagonal().array().rsqrt();
  Vector partials(graph_->size());
  for (Index e = 0; e < partials.size(); ++e) {
    const auto [low, high] = graph_->edges[e];
    partials(e) = -precision_(high, low) * scale(low) * scale(high);
  }
  return partials;
}

void SignedChain::draw_column(Index j, const Matrix& observed,
                              const SitePrior& prior,
                              std::vector<Reading>& readings) {
  const Index n = graph_->nodes;
  // With this scaling, A = K^-1 - own_ own_'.
  covariance_.column(j, own_);
  own_ /= std::sqrt(own_(j));
  const double rate = freedom_ * observed(j, j) + prior_rates_(j);
  neighbours_.slope = -freedom_ * observed.col(j);
  neighbours_.diagonal = rate * (covariance_.diagonal() - own_.cwiseAbs2());
  neighbours_.scale = -scale_(j) * scale_;
  neighbours_.begin([this, rate](Index i, Vector& column) {
    covariance_.column(i, column);
    column = rate * (column - own_(i) * own_);
  });
  // A pair is read from each of its two ends in turn.
  const bool even = sweeps_ % 2 == 0;
  neighbours_.choose(index_->col(j).data(), prior, even ? 0 : j, even ? j : n,
                     choices_, readings, draws_);
  neighbours_.draw(draws_, column_, image_);
  image_ /= rate;
  const double rest = 2.0 * draws_.gamma(std::max(freedom_ / 2.0, 1.0)) / rate;
  column_(j) = rest + image_.dot(column_);
  precision_.col(j) = column_;
  precision_.row(j) = column_.transpose();
  image_(j) = -1.0;
  covariance_.update(own_, -1.0);
  covariance_.update(image_, 1.0 / rest);
}

void SignedChain::sweep(const Matrix& observed, const SitePrior& prior,
                        std::vector<Reading>& readings, Runtime& runtime) {
  if (sweeps_ % kSweepsPerInverse == 0) {
    Matrix inverse = precision_;
    Matrix scratch;
    if (!cholesky(inverse)) {
      fail_collinear();
    }
    invert_cholesky(inverse, scratch);
    covariance_.reset(inverse);
  }
  for (Index j = 0; j < graph_->nodes; ++j) {
    if (j % 16 == 0) {
      runtime.checkpoint();
    }
    draw_column(j, observed, prior, readings);
  }
  scale_ += kScaleRate * (precision_.diagonal().cwiseSqrt() - scale_);
  ++sweeps_;
}

}  // namespace mswdro
