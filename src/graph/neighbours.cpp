#include "graph/neighbours.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "linalg/dense.h"

namespace mswdro {
namespace {

void grow(Matrix& columns, std::size_t needed) {
  if (static_cast<Index>(needed) > columns.cols()) {
    columns.conservativeResize(Eigen::NoChange, 2 * static_cast<Index>(needed));
  }
}

Neighbours::Entry entry_prior(Choice choice, double scale,
                              const SitePrior& prior) {
  if (choice == kNone) {
    return {};
  }
  return {scale * grid_values()(choice),
          scale * scale * prior.spread * grid_spacing()(choice)};
}

Choice choose_value(Reading reading, Choice shared, const SitePrior& prior,
                    Draws& draws) {
  const auto uniform = static_cast<float>(draws.uniform());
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
             ? static_cast<Choice>(draws.pick(weights))
             : kNone;
}

}  // namespace

void fail_collinear() {
  throw std::range_error(
      "some columns are too nearly determined by the others to sample their "
      "edges in double precision; drop the copies among them");
}

void Neighbours::begin(Column column) {
  const Index size = slope.size();
  column_ = std::move(column);
  slope_ = slope;
  curvature_ = diagonal;
  if (columns_.rows() != size) {
    entries_.assign(static_cast<std::size_t>(size), {});
    slot_.assign(entries_.size(), -1);
    columns_.resize(size, 0);
    updates_.resize(size, 0);
  }
}

// As if a variable with the difference of the two priors were added to entry i,
// and integrated out. Its variance may be negative.
void Neighbours::set_prior(Index i, Entry entry) {
  if (slot_[i] < 0) {
    slot_[i] = static_cast<Index>(touched_.size());
    touched_.push_back(i);
    grow(columns_, touched_.size());
    column_(i, work_);
    columns_.col(slot_[i]) = work_;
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

void Neighbours::choose(const int* index, const SitePrior& prior, Index first,
                        Index last, std::vector<Choice>& choices,
                        std::vector<Reading>& readings, Draws& draws) {
  for (Index i = 0; i < slope.size(); ++i) {
    if (index[i] >= 0 && choices[index[i]] != kNone) {
      set_prior(i, entry_prior(choices[index[i]], scale(i), prior));
    }
  }
  for (Index i = 0; i < slope.size(); ++i) {
    const int e = index[i];
    if (e < 0) {
      continue;
    }
    // Without the coefficient's own prior.
    const double spread = 1.0 / std::max(curvature_(i), 1e-9);
    const double unit = 1.0 / scale(i);
    const double variance = std::max(spread - entries_[i].variance, 1e-12);
    const double mean = slope_(i) * spread + entries_[i].mean;
    const Reading reading{static_cast<float>(mean * unit),
                          static_cast<float>(variance * unit * unit)};
    if (i >= first && i < last) {
      readings[e] = reading;
    }
    const Choice choice = choose_value(reading, prior.shared[e], prior, draws);
    if (choice != choices[e]) {
      choices[e] = choice;
      set_prior(i, entry_prior(choice, scale(i), prior));
    }
  }
}

void Neighbours::draw(Draws& draws, Vector& x, Vector& image) {
  present_.clear();
  std::copy_if(touched_.begin(), touched_.end(), std::back_inserter(present_),
               [&](Index i) { return entries_[i].variance > 0.0; });
  const auto count = static_cast<Index>(present_.size());
  Matrix factor(count, count);
  Vector values(count);
  for (Index b = 0; b < count; ++b) {
    const Entry entry = entries_[present_[b]];
    for (Index a = b; a < count; ++a) {
      factor(a, b) = columns_(present_[a], slot_[present_[b]]);
    }
    factor(b, b) += 1.0 / entry.variance;
    values(b) = entry.mean / entry.variance + slope(present_[b]);
  }
  draw_gaussian(factor, values, draws);
  x.setZero(slope.size());
  coefficients_.assign(touched_.size(), 0.0);
  for (Index b = 0; b < count; ++b) {
    x(present_[b]) = coefficients_[slot_[present_[b]]] = values(b);
  }
  image.setZero(slope.size());
  add_columns(columns_.leftCols(static_cast<Index>(touched_.size())),
              coefficients_.data(), image.data());
  for (const Index i : touched_) {
    slot_[i] = -1;
    entries_[i] = {};
  }
  touched_.clear();
  gains_.clear();
}

void draw_gaussian(Matrix& precision, Vector& slope, Draws& draws) {
  const Index count = slope.size();
  if (count > 0 && !cholesky(precision)) {
    fail_collinear();
  }
  // Noise with the precision for its covariance, which the solve inverts.
  for (Index b = 0; b < count; ++b) {
    slope.tail(count - b) += draws.normal() * precision.col(b).tail(count - b);
  }
  cholesky_solve(precision, slope);
}

}  // namespace mswdro
