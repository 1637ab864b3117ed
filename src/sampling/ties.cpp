#include "sampling/ties.h"

#include <algorithm>
#include <cstddef>

namespace mswdro {
namespace {

constexpr int kHalf = kValues / 2;
// A pair that no site is likely to have is looked at once in so many sweeps.
// Rarer looks save time, and find a faint edge later.
constexpr int kQuietSweeps = 4;
constexpr float kQuiet = 0.02F;
// The evidence on so many coefficients stays in the cache.
constexpr std::size_t kBlock = 64;

}  // namespace

Ties::Ties(Index sites, Index size, double density, const Sampling& sampling,
           Draws draws)
    : rates_(sites, size, density, sampling),
      readings_(static_cast<std::size_t>(sites), std::vector<Reading>(size)),
      ordered_(sampling.ordered),
      sharing_(make_sharing(sites, sampling, draws.split())),
      group_shares_(sharing_->sizes().cast<float>() /
                    static_cast<float>(sites)),
      draws_(draws),
      quiet_(static_cast<std::size_t>(size)),
      states_(static_cast<std::size_t>(group_shares_.size())),
      positive_(Eigen::ArrayXXf::Zero(size, sites + group_shares_.size())),
      negative_(positive_),
      kept_(Eigen::ArrayXf::Zero(size)) {}

Ties::Evidence Ties::evidence(Index site, Index e) const {
  const Reading reading = readings_[site][e];
  const SitePrior& prior = rates_.priors[site];
  const Likelihood likelihood(reading, prior);
  const float own = (prior.own * likelihood.values).sum();
  const auto at_rate = [&](float rate) {
    return (1.0F - rate) * likelihood.zero + rate * own;
  };
  const float unshared = at_rate(prior.false_alarm);
  return {reading, likelihood.values / unshared,
          at_rate(prior.altered) / unshared,
          (own - likelihood.zero) / unshared};
}

void Ties::add(Index column, Index e, float positive, float negative) {
  positive_(e, column) += positive;
  negative_(e, column) += negative;
}

float Ties::count_site(Index site, Index e, const Evidence& evidence,
                       const Values& shared, float weight, bool keep) {
  const SitePrior& prior = rates_.priors[site];
  const Values odds = shared / evidence.given_shared(prior.hit);
  const Values copied = odds * prior.hit * evidence.ratio;
  const float hits = copied.sum();
  const float free = std::max(1.0F - shared.sum(), 0.0F);
  const Values any = prior.own * evidence.ratio;
  const Values own = free * prior.false_alarm * any;
  const Values altered = odds.sum() * (1.0F - prior.hit) * prior.altered * any;
  const Values present = copied + altered + own;
  // The expected square of the edge's distance from each value.
  const Values spread = prior.spread * grid_spacing();
  const Values pull = spread / (spread + evidence.reading.variance);
  const Values scatter =
      pull * (pull * (evidence.reading.mean - grid_values()).square() +
              evidence.reading.variance);
  SiteCounts& counts = counts_.sites[site];
  counts.shared += weight * shared.sum();
  counts.hits += weight * hits;
  counts.free += weight * free;
  counts.own += weight * own.sum();
  counts.altered += weight * altered.sum();
  counts.scatter += weight * (present * scatter / grid_spacing()).sum();
  counts_.own += (weight * (own + altered)).cast<double>();
  // The likelihood is linear in the share that the site has moved.
  const float slope =
      odds.sum() * evidence.missed - hits / prior.hit +
      free * evidence.gained * prior.false_alarm / (1.0F - prior.hit);
  const OfMoves likelihood =
      (1.0 + slope * (moves() - (1.0 - prior.hit))).max(1e-3);
  likelihood_ *=
      weight > 1.0F ? likelihood.square().square().eval() : likelihood;
  if (keep) {
    // An edge can lie across zero from its value. The logistic function stands
    // in for the normal's.
    const Values score =
        (grid_values() + pull * (evidence.reading.mean - grid_values())) *
        (pull * evidence.reading.variance).rsqrt();
    const float negative =
        (present / (1.0F + (1.7F * score).min(20.0F).max(-20.0F).exp())).sum();
    add(site, e, weight * std::max(present.sum() - negative, 0.0F),
        weight * negative);
  }
  return present.sum();
}

// Each group's likelihood of each value and of none, in a range that no product
// leaves.
void Ties::gather_block() {
  const auto size = static_cast<Index>(block_.size());
  const auto sites = static_cast<Index>(readings_.size());
  evidences_.resize(block_.size() * readings_.size());
  Eigen::Array<double, kValues + 1, Eigen::Dynamic> odds;
  for (Index g = 0; g < group_shares_.size(); ++g) {
    odds.setOnes(kValues + 1, size);
    Index members = 0;
    for (Index m = 0; m < sites; ++m) {
      if (sharing_->group_of(m) != g) {
        continue;
      }
      const bool rescale = ++members % 8 == 0;
      for (Index k = 0; k < size; ++k) {
        const Evidence& own = evidences_[m * size + k] = evidence(m, block_[k]);
        odds.col(k).head<kValues>() *=
            own.given_shared(rates_.priors[m].hit).cast<double>();
        if (rescale) {
          odds.col(k) = (odds.col(k) / odds.col(k).sum()).max(1e-100);
        }
      }
    }
    states_[g].resize(kValues + 1, size);
    for (Index k = 0; k < size; ++k) {
      states_[g].col(k) =
          (odds.col(k) * (1.0 / odds.col(k).sum())).max(1e-15).cast<float>();
    }
  }
}

void Ties::update_block(bool keep) {
  const auto size = static_cast<Index>(block_.size());
  const auto sites = static_cast<Index>(readings_.size());
  const Index groups = group_shares_.size();
  weights_.resize(size);
  for (Index k = 0; k < size; ++k) {
    weights_(k) = quiet_[block_[k]] ? kQuietSweeps : 1.0F;
    kept_(block_[k]) += keep ? weights_(k) : 0.0F;
    counts_.coefficients += weights_(k);
  }
  gather_block();
  sharing_->smooth(rates_.shared, weights_, keep, states_);

  Eigen::Array<Choice, Eigen::Dynamic, Eigen::Dynamic> choices(size, groups);
  Eigen::ArrayXf likeliest = Eigen::ArrayXf::Zero(size);
  for (Index g = 0; g < groups; ++g) {
    states_[g] = states_[g].max(1e-18F);
    for (Index k = 0; k < size; ++k) {
      const Values shared = states_[g].col(k).head<kValues>();
      const bool edge = draws_.uniform() < shared.sum();
      choices(k, g) = edge ? static_cast<Choice>(draws_.pick(shared)) : kNone;
      likeliest(k) = std::max(likeliest(k), edge ? 1.0F : shared.sum());
      const Values counted = weights_(k) * shared;
      counts_.shared += (counted * group_shares_(g)).cast<double>();
      if (keep) {
        add(sites + g, block_[k], counted.head<kHalf>().sum(),
            counted.tail<kHalf>().sum());
      }
    }
  }
  for (Index m = 0; m < sites; ++m) {
    const Index g = sharing_->group_of(m);
    likelihood_.setOnes();
    for (Index k = 0; k < size; ++k) {
      rates_.priors[m].shared[block_[k]] = choices(k, g);
      const float edge =
          count_site(m, block_[k], evidences_[m * size + k],
                     states_[g].col(k).head<kValues>(), weights_(k), keep);
      likeliest(k) =
          std::max(likeliest(k), edge - 4.0F * rates_.priors[m].false_alarm);
      if (k % 16 == 15 || k + 1 == size) {
        counts_.sites[m].log_likelihood += likelihood_.log();
        likelihood_.setOnes();
      }
    }
  }
  for (Index k = 0; k < size; ++k) {
    quiet_[block_[k]] = likeliest(k) < kQuiet && sites > 1;
  }
  block_.clear();
}

void Ties::update(bool keep, Runtime& runtime) {
  if (rounds_ == 0) {
    rates_.start_sharing();
  }
  counts_ = {std::vector<SiteCounts>(readings_.size())};
  for (Index e = 0; e < kept_.size(); ++e) {
    if (!quiet_[e] || (e + rounds_) % kQuietSweeps == 0) {
      block_.push_back(e);
    }
    const bool full = block_.size() == kBlock && !sharing_->at_once();
    if (full || (e + 1 == kept_.size() && !block_.empty())) {
      runtime.checkpoint();
      update_block(keep);
    }
  }
  sharing_->end_sweep();
  rates_.learn(counts_, draws_);
  ++rounds_;
}

Posterior Ties::posterior() const {
  const auto of_column = [&](Index column) {
    SitePosterior site;
    site.negative = (negative_.col(column) / kept_).min(1.0F).cast<double>();
    site.probability =
        ((positive_.col(column) / kept_).cast<double>() + site.negative)
            .min(1.0);
    return site;
  };
  const auto sites = static_cast<Index>(readings_.size());
  Posterior result;
  for (Index m = 0; m < sites; ++m) {
    result.sites.push_back(of_column(m));
  }
  result.shared.probability = result.shared.negative =
      Array::Zero(kept_.size());
  for (Index g = 0; g < group_shares_.size(); ++g) {
    // A site alone shares nothing, and stands for its group itself.
    Index column = sites + g;
    const bool alone = group_shares_(g) * static_cast<float>(sites) < 1.5F;
    for (Index m = sites - 1; m >= 0 && alone && !ordered_; --m) {
      column = sharing_->group_of(m) == g ? m : column;
    }
    const SitePosterior group = of_column(column);
    result.shared.probability += group_shares_(g) * group.probability;
    result.shared.negative += group_shares_(g) * group.negative;
    if (!ordered_ && group_shares_.size() > 1) {
      result.clusters.push_back(group);
    }
  }
  result.shared.probability = result.shared.probability.min(1.0);
  result.changes = sharing_->changes();
  return result;
}

}  // namespace mswdro
