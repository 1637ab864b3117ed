#include "sampling/consensus.h"

namespace mswdro {
namespace {

// Before any data, a source keeps this share of the shared graph and draws the
// rest at random. That guess counts as much as kPriorPairs pairs.
constexpr double kKept = 0.7;
constexpr double kPriorPairs = 1.0;
// Few rows can hardly tell a faint copy of an edge from none, and to assume the
// copy is the bolder. So a source has missed so many more.
constexpr double kPriorMisses = 0.6;
// The shared graph is about as dense as the sources. Without this pull, its
// density is not identified by two sources or by unrelated ones.
constexpr double kDensityPull = 0.2;

double prior_hit(double density) { return kKept + (1.0 - kKept) * density; }
double prior_false_alarm(double density) { return (1.0 - kKept) * density; }

}  // namespace

Consensus::Consensus(Index pairs, const Array& densities,
                     const Sampling& sampling)
    : raters_(static_cast<std::size_t>(densities.size())),
      sharing_(make_sharing(densities.size(), sampling, Draws(sampling.seed))),
      states_(static_cast<std::size_t>(sharing_->sizes().size())),
      probability_(pairs, sharing_->sizes().size()) {
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    Rater& rater = raters_[m];
    rater.density = rater.shared_density = densities(static_cast<Index>(m));
    rater.hit = prior_hit(rater.density);
    rater.false_alarm = prior_false_alarm(rater.density);
    rater.ratio.setOnes(pairs);
  }
  combine(false);
}

// The counts come from the odds that the sweep used. Fresher ones would not
// match the chain's state, and the rates would creep upwards.
void Consensus::report(std::size_t source, const Array& present,
                       const Array& bayes_factor) {
  Rater& rater = raters_[source];
  const auto pairs = static_cast<double>(present.size());
  const auto kept = rater.hit * rater.shared_odds;
  const auto lost = (1.0 - rater.hit) * rater.shared_odds;
  const double edges = present.sum();
  const double hits = (present * kept / (kept + rater.false_alarm)).sum();
  const double shared =
      hits + ((1.0 - present) * lost / (lost + 1.0 - rater.false_alarm)).sum();
  rater.density = (edges + 0.5) / (pairs + 1.0);
  rater.shared_density = shared / pairs;
  rater.hit = (hits + kPriorPairs * prior_hit(rater.density)) /
              (shared + kPriorPairs + kPriorMisses);
  rater.false_alarm =
      (edges - hits + kPriorPairs * prior_false_alarm(rater.density)) /
      (pairs - shared + kPriorPairs);
  rater.ratio = (1.0 - rater.hit + rater.hit * bayes_factor) /
                (1.0 - rater.false_alarm + rater.false_alarm * bayes_factor);
}

void Consensus::combine(bool keep) {
  double density = 0.0;
  for (const Rater& rater : raters_) {
    density += (1.0 - kDensityPull) * rater.shared_density +
               kDensityPull * rater.density;
  }
  density /= static_cast<double>(raters_.size());
  const auto group_of = [&](std::size_t m) {
    return sharing_->group_of(static_cast<Index>(m));
  };
  const Index pairs = probability_.rows();
  std::vector<Array> odds(states_.size(), Array::Ones(pairs));
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    Array& product = odds[group_of(m)];
    product = (product * raters_[m].ratio).min(1e200).max(1e-200);
  }
  for (std::size_t g = 0; g < states_.size(); ++g) {
    states_[g].setOnes(2, pairs);
    states_[g].row(0) = odds[g].min(1e15).max(1e-15).cast<float>().transpose();
  }
  const auto share = static_cast<float>(density);
  sharing_->smooth(Eigen::Array2f(share, 1.0F - share),
                   Eigen::ArrayXf::Ones(pairs), keep, states_);
  for (std::size_t g = 0; g < states_.size(); ++g) {
    const Eigen::ArrayXXd state =
        states_[g].transpose().cast<double>().max(1e-30);
    probability_.col(static_cast<Index>(g)) = state.col(0).min(1.0);
    odds[g] = state.col(0) / state.col(1);
  }
  for (std::size_t m = 0; m < raters_.size(); ++m) {
    Rater& rater = raters_[m];
    rater.shared_odds = odds[group_of(m)] / rater.ratio;
    rater.odds =
        (rater.hit * rater.shared_odds + rater.false_alarm) /
        ((1.0 - rater.hit) * rater.shared_odds + 1.0 - rater.false_alarm);
  }
  sharing_->end_sweep();
}

}  // namespace mswdro
