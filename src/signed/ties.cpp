#include "signed/ties.h"

#include <algorithm>
#include <cstddef>

namespace mswdro {
namespace {

constexpr int kHalf = kValues / 2;
// A pair that no site is likely to have is looked at once in so many sweeps.
// Rarer looks save time, and find a faint edge later.
constexpr int kQuietSweeps = 4;
constexpr float kQuiet = 0.02F;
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

Ties::Ties(const std::vector<SiteData>& sites, Index pairs, double density,
           bool ordered, const Draws& draws)
    : sites_(&sites),
      priors_(sites.size()),
      // A lone site shares nothing.
      density_(sites.size() > 1 ? static_cast<float>(density) : 0.0F),
      shares_(first_shares()),
      draws_(draws),
      quiet_(static_cast<std::size_t>(pairs)),
      positive_(
          Eigen::ArrayXXf::Zero(static_cast<Index>(sites.size()) + 1, pairs)),
      negative_(positive_),
      kept_(Eigen::ArrayXf::Zero(pairs)) {
  for (SitePrior& prior : priors_) {
    // Until the first update nothing is shared, and all edges are a site's own.
    prior.false_alarm = prior.altered = static_cast<float>(density);
    prior.own = shares_;
    prior.shared.assign(static_cast<std::size_t>(pairs), kNone);
  }
  if (ordered) {
    changes_.emplace(static_cast<Index>(sites.size()), kValues + 1, pairs,
                     Draws(static_cast<int>(draws_.below(1 << 30))));
  }
}

Ties::Evidence Ties::evidence(const std::vector<SignedChain>& chains,
                              Index site, Index e) const {
  const Array& informed = (*sites_)[site].informed;
  const Reading reading = informed.size() > 0 && informed(e) == 0.0
                              ? Reading()
                              : chains[site].readings[e];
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

Choice Ties::draw_shared(const Values& shared) {
  return draws_.uniform() < shared.sum()
             ? static_cast<Choice>(draws_.pick(shared))
             : kNone;
}

void Ties::count_shared(Index e, const Values& shared, float weight,
                        float keep) {
  shared_counts_ += (weight * shared).cast<double>();
  pair_count_ += weight;
  const Index row = positive_.rows() - 1;
  positive_(row, e) += keep * weight * shared.head<kHalf>().sum();
  negative_(row, e) += keep * weight * shared.tail<kHalf>().sum();
  kept_(e) += keep * weight;
}

float Ties::count_site(Index site, Index e, const Evidence& evidence,
                       const Values& shared, float weight, float keep) {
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
  if (keep > 0.0F) {
    // An edge can lie across zero from its value. The logistic function stands
    // in for the normal's.
    const Values score =
        (grid_values() + pull * (evidence.reading.mean - grid_values())) *
        (pull * evidence.reading.variance).rsqrt();
    const float negative =
        (present / (1.0F + (1.7F * score).min(20.0F).max(-20.0F).exp())).sum();
    positive_(site, e) += weight * std::max(present.sum() - negative, 0.0F);
    negative_(site, e) += weight * negative;
  }
  return present.sum();
}

void Ties::update_exchangeable(const std::vector<SignedChain>& chains,
                               float keep, Runtime& runtime) {
  const auto count = static_cast<Index>(chains.size());
  std::vector<Evidence> evidences(chains.size());
  for (Index e = 0; e < kept_.size(); ++e) {
    if (e % 256 == 0) {
      runtime.checkpoint();
    }
    if (quiet_[e] && (e + rounds_) % kQuietSweeps != 0) {
      continue;
    }
    // The odds of each value against none, in a range that no product leaves.
    Eigen::Array<double, kValues, 1> odds = (density_ * shares_).cast<double>();
    double none = 1.0 - density_;
    for (Index m = 0; m < count; ++m) {
      evidences[m] = evidence(chains, m, e);
      odds *= evidences[m].given_shared(priors_[m].hit).cast<double>();
      if (m % 8 == 7) {
        const double total = odds.sum() + none;
        odds = (odds / total).max(1e-200);
        none = std::max(none / total, 1e-200);
      }
    }
    const Values shared = (odds / (odds.sum() + none)).max(1e-18).cast<float>();
    const Choice choice = draw_shared(shared);
    const float weight = quiet_[e] ? kQuietSweeps : 1.0F;
    count_shared(e, shared, weight, keep);
    float likeliest = choice == kNone ? shared.sum() : 1.0F;
    for (Index m = 0; m < count; ++m) {
      priors_[m].shared[e] = choice;
      const float edge = count_site(m, e, evidences[m], shared, weight, keep);
      likeliest = std::max(likeliest, edge - 4.0F * priors_[m].false_alarm);
    }
    quiet_[e] = likeliest < kQuiet && count > 1;
  }
}

void Ties::update_ordered(const std::vector<SignedChain>& chains, float keep,
                          Runtime& runtime) {
  const auto count = static_cast<Index>(chains.size());
  std::vector<Eigen::ArrayXXf>& states = changes_->states;
  for (Index m = 0; m < count; ++m) {
    runtime.checkpoint();
    const float hit = priors_[m].hit;
    for (Index e = 0; e < kept_.size(); ++e) {
      states[m].col(e) << evidence(chains, m, e).given_shared(hit), 1.0F;
    }
  }
  Eigen::ArrayXf prior(kValues + 1);
  prior << density_ * shares_, 1.0F - density_;
  changes_->smooth(prior, keep > 0.0F);
  for (Index m = 0; m < count; ++m) {
    runtime.checkpoint();
    for (Index e = 0; e < kept_.size(); ++e) {
      const Values shared = states[m].col(e).head<kValues>().max(1e-18F);
      priors_[m].shared[e] = draw_shared(shared);
      count_shared(e, shared, 1.0F / static_cast<float>(count), keep);
      count_site(m, e, evidence(chains, m, e), shared, 1.0F, keep);
    }
  }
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
  const double lean = changes_ ? 1e3 : 1.0;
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

void Ties::update(const std::vector<SignedChain>& chains, bool keep,
                  Runtime& runtime) {
  if (rounds_ == 0 && priors_.size() > 1) {
    for (SitePrior& prior : priors_) {
      prior.false_alarm *= 1.0F - prior.hit;
    }
  }
  counts_.assign(priors_.size(), {});
  shared_counts_.setZero();
  own_counts_.setZero();
  pair_count_ = 0.0;
  if (changes_) {
    update_ordered(chains, keep ? 1.0F : 0.0F, runtime);
  } else {
    update_exchangeable(chains, keep ? 1.0F : 0.0F, runtime);
  }
  learn();
  ++rounds_;
}

Posterior Ties::posterior() const {
  const auto of_row = [&](Index row) {
    SitePosterior site;
    site.negative =
        (negative_.row(row).transpose() / kept_).min(1.0F).cast<double>();
    site.probability =
        ((positive_.row(row).transpose() / kept_).cast<double>() +
         site.negative)
            .min(1.0);
    return site;
  };
  Posterior result;
  for (Index m = 0; m + 1 < positive_.rows(); ++m) {
    result.sites.push_back(of_row(m));
  }
  result.shared =
      priors_.size() > 1 ? of_row(positive_.rows() - 1) : result.sites[0];
  if (changes_) {
    result.changes = changes_->probability();
  }
  return result;
}

}  // namespace mswdro
