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
// A site's rates lean towards those of all sites, which count as so many edges
// or pairs. More steady a small site, and blur what sets a large one apart.
constexpr double kLeanEdges = 16.0;
constexpr double kLeanPairs = 30.0;
// The shared graph is about as dense as the sites. Without this pull, its
// density is not identified by two sites or by unrelated ones.
constexpr double kDensityPull = 0.2;
// Before any data, the values' shares count as so many edges, and so many pairs
// have none. Without that, noise could pass for a dense graph of faint edges.
constexpr float kPriorEdges = 4.0F;
constexpr double kPriorPairs = 3.0;

// Most partial correlations are moderate.
Values first_shares() {
  const Values shares =
      grid_spacing().sqrt() * (-3.0F * grid_values().abs()).exp();
  return shares / shares.sum();
}

Values shares_of(const Eigen::Array<double, kValues, 1>& counts) {
  const Values shares = counts.cast<float>() + kPriorEdges * first_shares();
  return shares / shares.sum();
}

}  // namespace

Ties::Ties(Index sites, Index size, double density, const Sampling& sampling,
           Draws draws)
    : priors_(static_cast<std::size_t>(sites)),
      readings_(priors_.size(), std::vector<Reading>(size)),
      // A lone site shares nothing.
      density_(sites > 1 ? static_cast<float>(density) : 0.0F),
      shares_(first_shares()),
      ordered_(sampling.ordered),
      sharing_(make_sharing(sites, sampling, draws.split())),
      group_shares_(sharing_->sizes().cast<float>() /
                    static_cast<float>(sites)),
      draws_(draws),
      quiet_(static_cast<std::size_t>(size)),
      states_(static_cast<std::size_t>(group_shares_.size())),
      positive_(Eigen::ArrayXXf::Zero(size, sites + group_shares_.size())),
      negative_(positive_),
      kept_(Eigen::ArrayXf::Zero(size)) {
  for (SitePrior& prior : priors_) {
    // Until the first update nothing is shared, and all edges are a site's own.
    prior.false_alarm = prior.altered = static_cast<float>(density);
    prior.own = shares_;
    prior.shared.assign(static_cast<std::size_t>(size), kNone);
  }
}

Ties::Evidence Ties::evidence(Index site, Index e) const {
  const Reading reading = readings_[site][e];
  const SitePrior& prior = priors_[site];
  const Likelihood likelihood(reading, prior);
  const float own = (prior.own * likelihood.values).sum();
  const auto at_rate = [&](float rate) {
    return (1.0F - rate) * likelihood.zero + rate * own;
  };
  const float unshared = at_rate(prior.false_alarm);
  return {reading, likelihood.values / unshared,
          at_rate(prior.altered) / unshared};
}

void Ties::add(Index column, Index e, float positive, float negative) {
  positive_(e, column) += positive;
  negative_(e, column) += negative;
}

float Ties::count_site(Index site, Index e, const Evidence& evidence,
                       const Values& shared, float weight, bool keep) {
  const SitePrior& prior = priors_[site];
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
  SiteCounts& counts = counts_[site];
  counts.shared += weight * shared.sum();
  counts.hits += weight * hits;
  counts.free += weight * free;
  counts.own += weight * own.sum();
  counts.altered += weight * altered.sum();
  counts.scatter += weight * (present * scatter / grid_spacing()).sum();
  own_counts_ += (weight * (own + altered)).cast<double>();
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
  const auto sites = static_cast<Index>(priors_.size());
  evidences_.resize(block_.size() * priors_.size());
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
            own.given_shared(priors_[m].hit).cast<double>();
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
  const auto sites = static_cast<Index>(priors_.size());
  const Index groups = group_shares_.size();
  weights_.resize(size);
  for (Index k = 0; k < size; ++k) {
    weights_(k) = quiet_[block_[k]] ? kQuietSweeps : 1.0F;
    kept_(block_[k]) += keep ? weights_(k) : 0.0F;
    pair_count_ += weights_(k);
  }
  gather_block();
  Eigen::ArrayXf prior(kValues + 1);
  prior << density_ * shares_, 1.0F - density_;
  sharing_->smooth(prior, weights_, keep, states_);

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
      shared_counts_ += (counted * group_shares_(g)).cast<double>();
      if (keep) {
        add(sites + g, block_[k], counted.head<kHalf>().sum(),
            counted.tail<kHalf>().sum());
      }
    }
  }
  for (Index m = 0; m < sites; ++m) {
    const Index g = sharing_->group_of(m);
    for (Index k = 0; k < size; ++k) {
      priors_[m].shared[block_[k]] = choices(k, g);
      const float edge =
          count_site(m, block_[k], evidences_[m * size + k],
                     states_[g].col(k).head<kValues>(), weights_(k), keep);
      likeliest(k) =
          std::max(likeliest(k), edge - 4.0F * priors_[m].false_alarm);
    }
  }
  for (Index k = 0; k < size; ++k) {
    quiet_[block_[k]] = likeliest(k) < kQuiet && sites > 1;
  }
  block_.clear();
}

void Ties::learn() {
  SiteCounts all;
  for (const SiteCounts& site : counts_) {
    all.shared += site.shared;
    all.hits += site.hits;
    all.free += site.free;
    all.own += site.own;
    all.altered += site.altered;
    all.scatter += site.scatter;
  }
  const auto count = static_cast<double>(counts_.size());
  const double pairs = pair_count_ + kPriorPairs;
  const double density = all.edges() / count / pairs;
  if (count > 1) {
    density_ = static_cast<float>(
        std::max((1.0 - kDensityPull) * shared_counts_.sum() / pairs +
                     kDensityPull * density,
                 0.1 / pairs));
  }
  shares_ = shares_of(shared_counts_);
  const Values own = shares_of(own_counts_);
  const double hit = (all.hits + 1.6) / (all.shared + 2.0);
  const double false_alarm = (all.own + 0.1) / (all.free + kPriorPairs * count);
  const double spread = (all.scatter + 0.5) / (all.edges() + 1.0);
  const auto altered =
      static_cast<float>((all.altered + kPriorPairs * false_alarm) /
                         (all.shared - all.hits + kPriorPairs));
  // Windows differ in their shared values, and not in their rates.
  const double lean = ordered_ ? 1e3 : 1.0;
  const auto blend = [&](double part, double whole, double usual,
                         double worth) {
    return static_cast<float>((part + lean * worth * usual) /
                              (whole + lean * worth));
  };
  for (std::size_t m = 0; m < counts_.size(); ++m) {
    const SiteCounts& site = counts_[m];
    SitePrior& prior = priors_[m];
    prior.hit =
        std::min(blend(site.hits, site.shared, hit, kLeanEdges), 0.999F);
    prior.false_alarm = blend(site.own, site.free, false_alarm, kLeanPairs);
    // Narrower than this, the values would leave holes between them.
    prior.spread = std::clamp(
        blend(site.scatter, site.edges(), spread, kLeanEdges), 0.2F, 2.0F);
    prior.altered = altered;
    prior.own = own;
  }
}

void Ties::update(bool keep, Runtime& runtime) {
  if (rounds_ == 0 && priors_.size() > 1) {
    for (SitePrior& prior : priors_) {
      prior.false_alarm *= 1.0F - prior.hit;
    }
  }
  counts_.assign(priors_.size(), {});
  shared_counts_.setZero();
  own_counts_.setZero();
  pair_count_ = 0.0;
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
  learn();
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
  const auto sites = static_cast<Index>(priors_.size());
  Posterior result;
  for (Index m = 0; m < sites; ++m) {
    result.sites.push_back(of_column(m));
  }
  result.shared.probability = result.shared.negative =
      Array::Zero(kept_.size());
  for (Index g = 0; g < group_shares_.size(); ++g) {
    const SitePosterior group = of_column(sites > 1 ? sites + g : 0);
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
