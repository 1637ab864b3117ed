#include "sampling/clusters.h"

namespace mswdro {

Clusters::Clusters(const Matrix& membership, const Draws& draws)
    : membership_(membership),
      cluster_(static_cast<std::size_t>(membership.rows())),
      rates_(Eigen::ArrayXf::Constant(membership.cols(), 0.5F)),
      evidence_(static_cast<std::size_t>(membership.cols()), OfRates::Zero()),
      draws_(draws) {
  for (Index m = 0; m < membership.rows(); ++m) {
    membership.row(m).maxCoeff(&cluster_[m]);
  }
  // A site alone leans on none.
  rates_ = (membership.colwise().sum().transpose().array() < 1.5)
               .select(1.0F, rates_);
}

void Clusters::smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& counts,
                      bool /*keep*/, States& states) {
  if (states.size() == 1) {
    states[0].colwise() *= prior;
    normalize(states[0], states[0]);
    return;
  }
  const auto message = [&](Index c) {
    return (1.0F - rates_(c)) * states[c] + rates_(c);
  };
  Eigen::ArrayXXf common = prior.replicate(1, counts.size());
  for (Index c = 0; c < rates_.size(); ++c) {
    normalize(states[c], states[c].colwise() * prior);
    common = (common * message(c)).max(1e-20F);
    normalize(common, common);
  }
  Eigen::ArrayXXf others;
  for (Index c = 0; c < rates_.size(); ++c) {
    others = common / message(c);
    normalize(others, others);
    evidence_[c] +=
        rate_evidence((others * states[c]).colwise().sum().transpose(), counts);
    states[c] *= ((1.0F - rates_(c)) * others).colwise() + rates_(c) * prior;
    normalize(states[c], states[c]);
  }
}

void Clusters::end_sweep() {
  if (rates_.size() == 1) {
    return;
  }
  const Vector members = sizes();
  ++sweeps_;
  for (Index c = 0; c < rates_.size(); ++c) {
    // Two clusters that drew at once would each make up for the other.
    if ((c + sweeps_) % 2 == 0 && members(c) >= 1.5) {
      const auto some = evidence_[c].tail<kRates.size() - 1>();
      rates_(c) =
          kRates[1 + draws_.pick((some - some.maxCoeff()).exp().eval())];
    }
    evidence_[c].setZero();
  }
  for (Index m = 0; m < membership_.rows(); ++m) {
    cluster_[m] = draws_.pick(membership_.row(m));
  }
}

}  // namespace mswdro
