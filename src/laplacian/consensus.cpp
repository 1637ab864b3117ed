#include "laplacian/consensus.h"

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

Consensus::Consensus(Index pairs, const Array& densities,
                     const Sampling& sampling)
    : raters_(static_cast<std::size_t>(densities.size())), odds_(pairs) {
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    Rater& rater = raters_[m];
    rater.density = rater.shared_density = densities(static_cast<Index>(m));
    rater.hit = prior_hit(rater.density);
    rater.false_alarm = prior_false_alarm(rater.density);
    rater.ratio.setOnes(pairs);
    rater.log_ratio.setZero(pairs);
  }
  if (sampling.ordered) {
    changes_.emplace(densities.size(), 2, pairs, Draws(sampling.seed));
  }
  combine(false);
}

// The counts come from the odds that the sweep used. Fresher ones would not
// match the chain's state, and the rates would creep upwards.
void Consensus::report(std::size_t source, const Chain& chain) {
  Rater& rater = raters_[source];
  const Array& present = chain.probability;
  const auto pairs = static_cast<double>(present.size());
  const auto kept = rater.hit * rater.shared_odds;
  const auto lost = (1.0 - rater.hit) * rater.shared_odds;
  const double edges = present.sum();
  const double hits = (present * kept / (kept + rater.false_alarm)).sum();
  const double shared =
      hits + ((1.0 - present) * lost / (lost + 1.0 - rater.false_alarm)).sum();
  rater.density = (edges + 0.5) / (pairs + 1.0);
  rater.shared_density = shared / pairs;
  rater.hit =
      (hits + kPriorPairs * prior_hit(rater.density)) / (shared + kPriorPairs);
  rater.false_alarm =
      (edges - hits + kPriorPairs * prior_false_alarm(rater.density)) /
      (pairs - shared + kPriorPairs);
  rater.ratio =
      (1.0 - rater.hit + rater.hit * chain.bayes_factor) /
      (1.0 - rater.false_alarm + rater.false_alarm * chain.bayes_factor);
  rater.log_ratio = rater.ratio.log();
}

void Consensus::share_all(double density) {
  odds_.setZero();
  for (const Rater& rater : raters_) {
    odds_ += rater.log_ratio;
  }
  odds_ = density / (1.0 - density) * odds_.min(200.0).max(-200.0).exp();
  probability_ = odds_ / (1.0 + odds_);
  for (Rater& rater : raters_) {
    rater.shared_odds = odds_ / rater.ratio;
  }
}

void Consensus::share_in_order(double density, bool keep) {
  std::vector<Eigen::ArrayXXf>& states = changes_->states;
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    states[m].row(0) = raters_[m].ratio.cast<float>().transpose();
    states[m].row(1).setOnes();
  }
  const auto share = static_cast<float>(density);
  changes_->smooth(Eigen::Array2f(share, 1.0F - share), keep);
  probability_.setZero(odds_.size());
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    const Eigen::ArrayXXd state =
        states[m].transpose().cast<double>().max(1e-30);
    probability_ += state.col(0) / static_cast<double>(raters_.size());
    raters_[m].shared_odds = state.col(0) / state.col(1) / raters_[m].ratio;
  }
}

void Consensus::combine(bool keep) {
  double density = 0.0;
  for (const Rater& rater : raters_) {
    density += (1.0 - kDensityPull) * rater.shared_density +
               kDensityPull * rater.density;
  }
  density /= static_cast<double>(raters_.size());
  if (changes_) {
    share_in_order(density, keep);
  } else {
    share_all(density);
  }
  for (Rater& rater : raters_) {
    rater.odds =
        (rater.hit * rater.shared_odds + rater.false_alarm) /
        ((1.0 - rater.hit) * rater.shared_odds + 1.0 - rater.false_alarm);
  }
}

}  // namespace mswdro
