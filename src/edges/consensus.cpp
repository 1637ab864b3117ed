#include "edges/consensus.h"

#include <algorithm>
#include <cmath>

namespace mswdro {
namespace {

// Before any data, a source keeps this share of the shared graph and draws the
// rest at random. That guess counts as much as kPriorPairs pairs.
constexpr double kKept = 0.7;
constexpr double kPriorPairs = 1.0;
// The shared graph is about as dense as the sources. Without this pull, its
// density is not identified by two sources or by unrelated ones.
constexpr double kDensityPull = 0.2;

double prior_hit(double density) { return kKept + (1.0 - kKept) * density; }
double prior_false_alarm(double density) { return (1.0 - kKept) * density; }

}  // namespace

Consensus::Consensus(Index pairs, const Array& densities)
    : raters_(static_cast<std::size_t>(densities.size())),
      density_(densities.mean()),
      odds_(Array::Constant(pairs, density_ / (1.0 - density_))),
      probability_(Array::Constant(pairs, density_)) {
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    raters_[m].density = densities(static_cast<Index>(m));
    raters_[m].hit = prior_hit(raters_[m].density);
    raters_[m].false_alarm = prior_false_alarm(raters_[m].density);
    report(m, Array::Ones(pairs));
  }
}

void Consensus::report(std::size_t source, const Array& bayes_factor) {
  Rater& rater = raters_[source];
  rater.with = 1.0 - rater.hit + rater.hit * bayes_factor;
  rater.without = 1.0 - rater.false_alarm + rater.false_alarm * bayes_factor;
  rater.log_ratio = (rater.with / rater.without).log();
}

void Consensus::combine() {
  odds_.setConstant(std::log(density_ / (1.0 - density_)));
  double typical = 0.0;
  for (const Rater& rater : raters_) {
    odds_ += rater.log_ratio;
    typical += rater.density / static_cast<double>(raters_.size());
  }
  odds_ = odds_.min(200.0).max(-200.0).exp();
  probability_ = odds_ / (1.0 + odds_);
  density_ =
      (1.0 - kDensityPull) * probability_.mean() + kDensityPull * typical;
}

const Array& Consensus::advise(std::size_t source) {
  Rater& rater = raters_[source];
  const auto pairs = static_cast<double>(odds_.size());
  const double shared = probability_.sum();
  const double hits =
      shared - (1.0 - rater.hit) * (probability_ / rater.with).sum();
  const double alarms =
      pairs - shared -
      (1.0 - rater.false_alarm) * ((1.0 - probability_) / rater.without).sum();
  rater.density = (hits + alarms + 0.5) / (pairs + 1.0);
  rater.hit =
      (hits + kPriorPairs * prior_hit(rater.density)) / (shared + kPriorPairs);
  rater.false_alarm =
      (alarms + kPriorPairs * prior_false_alarm(rater.density)) /
      (pairs - shared + kPriorPairs);
  // The shared edge's odds without this source's own evidence.
  rater.odds = odds_ * rater.without / rater.with;
  rater.odds = (rater.hit * rater.odds + rater.false_alarm) /
               ((1.0 - rater.hit) * rater.odds + 1.0 - rater.false_alarm);
  return rater.odds;
}

}  // namespace mswdro
