#include "sampling/rates.h"

#include <algorithm>

namespace mswdro {
namespace {

constexpr Index kFirstMove = 4;
// The prior chances that a target is the shared graph itself, and that it is
// unlike the other sites in any way.
constexpr double kCentral = 0.45;
constexpr double kUnlike = 0.2;
// A site's other rates lean towards those of all sites, which count as so many
// edges. More steady a small site, and blur what sets a large one apart.
constexpr double kLeanEdges = 16.0;
// The shared graph is about as dense as the sites. Without this pull, its
// density is not identified by two sites or by unrelated ones.
constexpr double kDensityPull = 0.2;
// Before any data, the values' shares count as so many edges, and so many
// coefficients have none.
constexpr float kPriorEdges = 4.0F;
constexpr double kPriorAbsent = 3.0;
// And so many more lack an edge of the faintest value, falling with the cube of
// the value. The rows cannot tell such edges from none, so without this their
// number would wander, on few nodes until the graph is dense.
constexpr double kPriorFaint = 50.0;
// Few rows cannot tell a wide spread about a value from missing edges, and to
// assume the first is the bolder. So a spread that they do not hold up decays.
constexpr double kSpreadDecay = 0.05;

// Most partial correlations are moderate.
Values first_shares() {
  const Values shares =
      grid_spacing().sqrt() * (-3.0F * grid_values().abs()).exp();
  return shares / shares.sum();
}

Values shares_of(const OfValues& counts) {
  const Values shares = counts.cast<float>() + kPriorEdges * first_shares();
  return shares / shares.sum();
}

}  // namespace

const OfMoves& moves() {
  static const OfMoves values =
      (OfMoves() << 0.005, 0.05, 0.12, 0.2, 0.3, 0.45, 0.65, 0.95).finished();
  return values;
}

Rates::Rates(Index sites, Index size, double density, const Sampling& sampling)
    : priors(static_cast<std::size_t>(sites)),
      shared(kValues + 1),
      sampling_(&sampling),
      moves_(priors.size(), kFirstMove) {
  // A lone site shares nothing.
  const float share = sites > 1 ? static_cast<float>(density) : 0.0F;
  shared << share * first_shares(), 1.0F - share;
  for (SitePrior& prior : priors) {
    prior.hit = static_cast<float>(1.0 - moves()(kFirstMove));
    // Until the first update nothing is shared, and all edges are a site's own.
    prior.false_alarm = prior.altered = static_cast<float>(density);
    prior.own = first_shares();
    prior.shared.assign(static_cast<std::size_t>(size), kNone);
  }
}

void Rates::start_sharing() {
  for (SitePrior& prior : priors) {
    prior.false_alarm *= priors.size() > 1 ? 1.0F - prior.hit : 1.0F;
  }
}

void Rates::draw_moves(const Counts& counts, Draws& draws) {
  const auto pick = [&](const OfMoves& prior, const OfMoves& log_likelihood) {
    return draws.pick(
        (prior * (log_likelihood - log_likelihood.maxCoeff()).exp()).eval());
  };
  // Windows differ in their shared values, and not in their rates.
  if (sampling_->ordered) {
    OfMoves all = OfMoves::Zero();
    for (const SiteCounts& site : counts.sites) {
      all += site.log_likelihood;
    }
    moves_.assign(moves_.size(), pick(OfMoves::Ones(), all));
    return;
  }
  OfMoves seen = OfMoves::Zero();
  for (const Index move : moves_) {
    seen(move) += 1.0;
  }
  for (std::size_t m = 0; m < moves_.size(); ++m) {
    seen(moves_[m]) -= 1.0;
    // Each other site speaks for its neighbours on the grid too.
    OfMoves prior = 2.0 * seen + 0.25;
    prior.head<7>() += 0.5 * seen.tail<7>();
    prior.tail<7>() += 0.5 * seen.head<7>();
    if (sampling_->has_target && m + 1 == moves_.size()) {
      prior *= (1.0 - kCentral - kUnlike) / prior.sum();
      // That the sources agree does not make the target one of them.
      prior += (kUnlike + prior(0)) / 7.0;
      prior(0) = kCentral;
    }
    moves_[m] = pick(prior, counts.sites[m].log_likelihood);
    seen(moves_[m]) += 1.0;
  }
}

void Rates::learn(const Counts& counts, Draws& draws) {
  const auto sites = static_cast<double>(priors.size());
  const double size = counts.coefficients + kPriorAbsent;
  const OfValues believed =
      size /
      (size +
       kPriorFaint *
           (grid_values()(0) / grid_values()).abs().cast<double>().cube());
  const OfValues shared_edges = counts.shared * believed;
  const OfValues own_edges = counts.own * believed;
  const double own_kept = own_edges.sum() / std::max(counts.own.sum(), 1e-300);
  // The chances that each site had for an edge of its own.
  const auto chances = [&](std::size_t m) {
    return (1.0 - priors[m].hit) *
           (counts.sites[m].free + kPriorAbsent / sites);
  };
  SiteCounts all;
  double all_chances = 0.0;
  for (std::size_t m = 0; m < priors.size(); ++m) {
    const SiteCounts& site = counts.sites[m];
    all.shared += site.shared;
    all.hits += site.hits;
    all.own += site.own;
    all.altered += site.altered;
    all.scatter += site.scatter;
    all_chances += chances(m);
  }
  const double density =
      std::max(((1.0 - kDensityPull) * shared_edges.sum() +
                kDensityPull * own_kept * all.edges() / sites) /
                   size,
               0.1 / size);
  // Sites that move edges gain about as many as they lose.
  const double gain =
      (own_kept * all.own + 1.0) / (all_chances + (1.0 - density) / density);
  const double spread =
      (all.scatter + 0.5) / ((1.0 + kSpreadDecay) * all.edges() + 1.0);
  const auto altered = static_cast<float>(
      (own_kept * all.altered + kPriorAbsent * density * moves()(kFirstMove)) /
      (all.shared - all.hits + kPriorAbsent));
  if (sites > 1) {
    shared << static_cast<float>(density) * shares_of(shared_edges),
        static_cast<float>(1.0 - density);
    draw_moves(counts, draws);
  }
  const double lean = sampling_->ordered ? 1e3 : 1.0;
  const Values own = shares_of(own_edges);
  for (std::size_t m = 0; m < priors.size(); ++m) {
    const SiteCounts& site = counts.sites[m];
    SitePrior& prior = priors[m];
    const double own_gain = (own_kept * site.own + lean * kLeanEdges) /
                            (chances(m) + lean * kLeanEdges / gain);
    prior.hit = static_cast<float>(1.0 - moves()(moves_[m]));
    prior.false_alarm =
        static_cast<float>(std::min(sites > 1 ? own_gain * moves()(moves_[m])
                                              : (own_edges.sum() + 0.1) / size,
                                    0.95));
    // Narrower than this, the values would leave holes between them.
    prior.spread = static_cast<float>(
        std::clamp((site.scatter + lean * kLeanEdges * spread) /
                       (site.edges() + lean * kLeanEdges),
                   0.2, 2.0));
    prior.altered = altered;
    prior.own = own;
  }
}

}  // namespace mswdro
