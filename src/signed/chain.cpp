#include "signed/chain.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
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

void grow(Matrix& columns, std::size_t needed) {
  if (static_cast<Index>(needed) > columns.cols()) {
    columns.conservativeResize(Eigen::NoChange, 2 * static_cast<Index>(needed));
  }
}

[[noreturn]] void fail() {
  throw std::range_error(
      "some columns are too nearly determined by the others to sample their "
      "edges in double precision; drop the copies among them");
}

}  // namespace

SignedChain::SignedChain(const Graph& graph, const Eigen::MatrixXi& index,
                         double freedom, Matrix start, const Draws& draws)
    : graph_(&graph),
      index_(&index),
      freedom_(freedom),
      draws_(draws),
      precision_(std::move(start)),
      choices_(graph.edges.size(), kNone),
      scale_(precision_.diagonal().cwiseSqrt()),
      entries_(static_cast<std::size_t>(graph.nodes)),
      slot_(static_cast<std::size_t>(graph.nodes), -1),
      columns_(graph.nodes, 0),
      updates_(graph.nodes, 0) {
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

SignedChain::Entry SignedChain::entry_prior(Choice choice, double scale,
                                            const SitePrior& prior) const {
  if (choice == kNone) {
    return {};
  }
  return {-scale * grid_values()(choice),
          scale * scale * prior.spread * grid_spacing()(choice)};
}

Choice SignedChain::choose(Reading reading, Choice shared,
                           const SitePrior& prior) {
  const auto uniform = static_cast<float>(draws_.uniform());
  // No Bayes factor exceeds exp(z^2 / 2), which this bounds up to z = 2. Most
  // pairs are so plainly absent that they need no exponential.
  const float square = reading.mean * reading.mean / reading.variance;
  if (shared == kNone && square < 4.0F &&
      uniform * (1.0F - prior.false_alarm) >
          prior.false_alarm * (1.0F + square * (0.5F + 0.275F * square))) {
    return kNone;
  }
  const Likelihood likelihood(reading, prior);
  const float miss = shared == kNone ? 1.0F : 1.0F - prior.hit;
  const float own = shared == kNone ? prior.false_alarm : prior.altered;
  Values weights = miss * own * prior.own;
  if (shared != kNone) {
    weights(shared) += prior.hit;
  }
  weights *= likelihood.values;
  const float present = weights.sum();
  const float absent = miss * (1.0F - own) * likelihood.zero;
  return uniform * (present + absent) < present
             ? static_cast<Choice>(draws_.pick(weights))
             : kNone;
}

// As if a variable with the difference of the two priors were added to entry i,
// and integrated out. Its variance may be negative.
void SignedChain::change_prior(Index i, Entry entry) {
  if (slot_[i] < 0) {
    slot_[i] = static_cast<Index>(touched_.size());
    touched_.push_back(i);
    grow(columns_, touched_.size());
    covariance_.column(i, work_);
    columns_.col(slot_[i]) = rate_ * (work_ - own_(i) * own_);
  }
  const auto count = static_cast<Index>(gains_.size());
  grow(updates_, gains_.size() + 1);
  coefficients_.resize(gains_.size());
  for (Index k = 0; k < count; ++k) {
    coefficients_[k] = -gains_[k] * updates_(i, k);
  }
  auto column = updates_.col(count);
  column = columns_.col(slot_[i]);
  add_columns(updates_.leftCols(count), coefficients_.data(), column.data());
  const double variance = entry.variance - entries_[i].variance;
  const double damping = 1.0 / (1.0 + variance * column(i));
  const double shift = entry.mean - entries_[i].mean + variance * slope_(i);
  slope_ -= damping * shift * column;
  gains_.push_back(damping * variance);
  curvature_ -= gains_.back() * column.cwiseAbs2();
  entries_[i] = entry;
}

void SignedChain::draw_column(Index j, const SitePrior& prior,
                              std::vector<Reading>& readings) {
  const Index n = graph_->nodes;
  const auto edge = index_->col(j);
  // With this scaling, A = K^-1 - own_ own_'.
  covariance_.column(j, own_);
  own_ /= std::sqrt(own_(j));
  rate_ = freedom_ * (*observed_)(j, j) + kPriorRate;
  slope_ = -freedom_ * observed_->col(j);
  curvature_ = rate_ * (covariance_.diagonal() - own_.cwiseAbs2());
  for (Index i = 0; i < n; ++i) {
    if (edge(i) >= 0 && choices_[edge(i)] != kNone) {
      change_prior(
          i, entry_prior(choices_[edge(i)], scale_(i) * scale_(j), prior));
    }
  }
  for (Index i = 0; i < n; ++i) {
    const int e = edge(i);
    if (e < 0) {
      continue;
    }
    // Without the entry's own prior.
    const Entry own = entries_[i];
    const double variance = std::max(1.0 / curvature_(i) - own.variance, 1e-12);
    const double mean = slope_(i) / curvature_(i) + own.mean;
    const double scale = scale_(i) * scale_(j);
    const Reading reading{static_cast<float>(-mean / scale),
                          static_cast<float>(variance / (scale * scale))};
    // A pair is read from each of its two ends in turn.
    if ((i < j) == (sweeps_ % 2 == 0)) {
      readings[e] = reading;
    }
    const Choice choice = choose(reading, prior.shared[e], prior);
    if (choice != choices_[e]) {
      choices_[e] = choice;
      change_prior(i, entry_prior(choice, scale, prior));
    }
  }
  draw_entries(j);
  for (const Index i : touched_) {
    slot_[i] = -1;
    entries_[i] = {};
  }
  touched_.clear();
  gains_.clear();
}

void SignedChain::draw_entries(Index j) {
  std::vector<Index> present;
  std::copy_if(touched_.begin(), touched_.end(), std::back_inserter(present),
               [&](Index i) { return entries_[i].variance > 0.0; });
  const auto count = static_cast<Index>(present.size());
  Matrix factor(count, count);
  Vector values(count);
  for (Index b = 0; b < count; ++b) {
    const Entry entry = entries_[present[b]];
    for (Index a = b; a < count; ++a) {
      factor(a, b) = columns_(present[a], slot_[present[b]]);
    }
    factor(b, b) += 1.0 / entry.variance;
    values(b) =
        entry.mean / entry.variance - freedom_ * (*observed_)(present[b], j);
  }
  if (count > 0 && !cholesky(factor)) {
    fail();
  }
  // Noise with the precision for its covariance, which the solve inverts.
  for (Index b = 0; b < count; ++b) {
    values.tail(count - b) += draws_.normal() * factor.col(b).tail(count - b);
  }
  cholesky_solve(factor, values);

  precision_.col(j).setZero();
  coefficients_.assign(touched_.size(), 0.0);
  for (Index b = 0; b < count; ++b) {
    precision_(present[b], j) = values(b);
    coefficients_[slot_[present[b]]] = values(b) / rate_;
  }
  work_.setZero(graph_->nodes);
  add_columns(columns_.leftCols(static_cast<Index>(touched_.size())),
              coefficients_.data(), work_.data());
  const double rest = 2.0 * draws_.gamma(std::max(freedom_ / 2.0, 1.0)) / rate_;
  precision_(j, j) = rest + work_.dot(precision_.col(j));
  precision_.row(j) = precision_.col(j).transpose().eval();
  work_(j) = -1.0;
  covariance_.update(own_, -1.0);
  covariance_.update(work_, 1.0 / rest);
}

void SignedChain::sweep(const Matrix& observed, const SitePrior& prior,
                        std::vector<Reading>& readings, Runtime& runtime) {
  observed_ = &observed;
  if (sweeps_ % kSweepsPerInverse == 0) {
    Matrix inverse = precision_;
    Matrix scratch;
    if (!cholesky(inverse)) {
      fail();
    }
    invert_cholesky(inverse, scratch);
    covariance_.reset(inverse);
  }
  for (Index j = 0; j < graph_->nodes; ++j) {
    if (j % 16 == 0) {
      runtime.checkpoint();
    }
    draw_column(j, prior, readings);
  }
  scale_ += kScaleRate * (precision_.diagonal().cwiseSqrt() - scale_);
  ++sweeps_;
}

}  // namespace mswdro
