#include "sampling/changes.h"

#include <cmath>
#include <cstddef>

namespace mswdro {
namespace {

// The share of boundaries with a change has a beta prior with these counts. A
// more hopeful one finds weaker changes, and more in a series that has none.
constexpr double kPriorChanges = 0.5;
constexpr double kPriorStays = 4.0;

}  // namespace

Changes::Changes(Index windows, const Draws& draws)
    : later_(static_cast<std::size_t>(windows)),
      rates_(Eigen::ArrayXf::Constant(windows - 1, kRates[0])),
      draws_(draws),
      sum_(Vector::Zero(windows - 1)) {}

void Changes::draw_rate(Index boundary, const Eigen::ArrayXf& stays,
                        const Eigen::ArrayXf& counts, bool keep) {
  rates_(boundary) = kRates[0];
  const auto others = static_cast<double>((rates_ > kRates[0]).count());
  const double odds =
      (kPriorChanges + others) /
      (kPriorStays + static_cast<double>(rates_.size() - 1) - others);
  OfRates weights = rate_evidence(stays, counts);
  weights.tail<kRates.size() - 1>() += std::log(odds / (kRates.size() - 1));
  weights = (weights - weights.maxCoeff()).exp();
  rates_(boundary) = kRates[draws_.pick(weights)];
  sum_(boundary) += keep ? 1.0 - weights(0) / weights.sum() : 0.0;
}

void Changes::smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& counts,
                     bool keep, States& states) {
  const auto last = static_cast<Index>(states.size()) - 1;
  const auto ahead = [&](Index w) {
    return (1.0F - rates_(w)) * later_[w + 1] + rates_(w);
  };
  for (Index w = last; w > 0; --w) {
    later_[w] = states[w];
    if (w < last) {
      later_[w] *= ahead(w);
    }
    normalize(later_[w], later_[w].colwise() * prior);
  }
  Eigen::ArrayXXf earlier = prior.replicate(1, states[0].cols());
  for (Index w = 0; w <= last; ++w) {
    earlier *= states[w];
    normalize(earlier, earlier);
    states[w] = earlier;
    if (w < last) {
      draw_rate(w, (earlier * later_[w + 1]).colwise().sum().transpose(),
                counts, keep);
      states[w] *= ahead(w);
      normalize(states[w], states[w]);
      earlier = ((1.0F - rates_(w)) * earlier).colwise() + rates_(w) * prior;
    }
  }
  kept_ += keep ? 1.0 : 0.0;
}

}  // namespace mswdro
