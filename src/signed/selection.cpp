#include "signed/selection.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "sampling/tied_rows.h"
#include "sampling/ties.h"
#include "signed/chain.h"
#include "signed/solver.h"

namespace mswdro {
namespace {

// On larger graphs, a site that only informs the others moves in one of so many
// sweeps once it has settled, and so do the ties after the burn-in. That is as
// exact, and the rates are means over so many pairs that few rounds do.
constexpr Index kLazyNodes = 200;
constexpr int kLazySweeps = 3;
constexpr int kBusySweeps = 3;

// A graphical lasso at about the noise's level.
Matrix starting_precision(const Graph& graph, const Matrix& covariance,
                          double freedom, Runtime& runtime) {
  const double rho =
      std::sqrt(std::log(static_cast<double>(graph.nodes)) / freedom);
  const Vector scale = covariance.diagonal().array().rsqrt();
  Matrix precision;
  SignedSolver().approximate(
      {&graph, scale.asDiagonal() * covariance * scale.asDiagonal(), rho},
      {5e-2, 100}, runtime, precision);
  return scale.asDiagonal() * precision * scale.asDiagonal();
}

// A chain for every site, and the ties between them.
class Run {
 public:
  // The first run fills the `starts`, which the others share.
  Run(const Graph& graph, const Eigen::MatrixXi& index,
      const std::vector<SiteData>& sites, std::vector<Matrix>& starts,
      Index reported, const Sampling& sampling, Draws draws, Runtime& runtime)
      : sums(sites.size()),
        sites_(&sites),
        reported_(reported),
        sampling_(&sampling),
        ties_(static_cast<Index>(sites.size()), graph.size(),
              // A few neighbours a node.
              std::min(0.2, 2.5 * static_cast<double>(graph.nodes) /
                                static_cast<double>(graph.size())),
              sampling, draws.split()),
        rows_(sites, sampling, draws.split()) {
    const auto count = static_cast<Index>(sites.size());
    runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
      rows_.warm_up(m);
      if (starts[m].size() == 0) {
        starts[m] = starting_precision(graph, rows_.covariance(m),
                                       sites[m].freedom, runtime);
      }
    });
    for (Index m = 0; m < count; ++m) {
      chains_.emplace_back(graph, index, sites[m].freedom,
                           rows_.covariance(m).diagonal(), starts[m],
                           draws.split());
    }
  }

  void sweep(Index m, int sweep, Runtime& runtime) {
    if (m < reported_ && rests(m + sweep, sweep)) {
      return;
    }
    rows_.redraw(m, sweep, chains_[m].precision());
    std::vector<Reading>& readings = ties_.readings(m);
    chains_[m].sweep(rows_.covariance(m), ties_.prior(m), readings, runtime);
    if (m >= reported_ && sampling_->keeps(sweep)) {
      add_sweep(chains_[m], readings, sweep, sums[m]);
    }
    // Rows that other sites filled in say nothing more than those did.
    const Array& informed = (*sites_)[m].informed;
    for (Index e = 0; e < informed.size(); ++e) {
      readings[e] = informed(e) > 0.0 ? readings[e] : Reading();
    }
  }

  void tie(int sweep, Runtime& runtime) {
    if (!(sampling_->keeps(sweep) && reported_ > 0 && rests(sweep, sweep))) {
      ties_.update(sampling_->keeps(sweep), runtime);
    }
    rows_.tie(sweep, runtime);
  }

  // Ends the run.
  Selection posterior() {
    chains_.clear();
    for (std::size_t m = 0; m < sums.size(); ++m) {
      sums[m].explained = rows_.explained(static_cast<Index>(m));
    }
    return {ties_.posterior(), rows_.lags()};
  }

  std::vector<SitePosterior> sums;

 private:
  bool rests(Index turn, int sweep) const {
    return chains_[0].precision().rows() > kLazyNodes && sweep > kBusySweeps &&
           turn % kLazySweeps != 0;
  }

  void add_sweep(SignedChain& chain, const std::vector<Reading>& readings,
                 int sweep, SitePosterior& sum) const {
    if (sum.precision.size() == 0) {
      sum.estimate.setZero(static_cast<Index>(readings.size()));
      sum.precision.setZero(chain.precision().rows(), chain.precision().cols());
      sum.covariance = sum.precision;
    }
    const double share = 1.0 / sampling_->kept();
    sum.precision += share * chain.precision();
    sum.covariance += share * chain.covariance();
    for (Index e = 0; e < sum.estimate.size(); ++e) {
      sum.estimate(e) += share * readings[e].mean;
    }
    if (sampling_->draws_at(sweep)) {
      sum.draws.add(chain.partial_correlations());
    }
  }

  const std::vector<SiteData>* sites_;
  Index reported_;
  const Sampling* sampling_;
  Ties ties_;
  TiedRows rows_;
  std::vector<SignedChain> chains_;
};

void merge(SitePosterior& first, const SitePosterior& second) {
  first.gap = first.probability - second.probability;
  first.probability = (first.probability + second.probability) / 2.0;
  first.negative = (first.negative + second.negative) / 2.0;
}

void merge(Posterior& first, const Posterior& second) {
  merge(first.shared, second.shared);
  for (std::size_t m = 0; m < first.sites.size(); ++m) {
    merge(first.sites[m], second.sites[m]);
  }
  for (std::size_t c = 0; c < first.clusters.size(); ++c) {
    merge(first.clusters[c], second.clusters[c]);
  }
  first.changes = (first.changes + second.changes) / 2.0;
}

}  // namespace

Selection sample_signed(const Graph& graph, const std::vector<SiteData>& sites,
                        Index reported, const Sampling& sampling,
                        Runtime& runtime) {
  const auto count = static_cast<Index>(sites.size());
  const Eigen::MatrixXi index = edge_index(graph);
  std::vector<Matrix> starts(sites.size());
  std::vector<Run> runs;
  runs.reserve(kChains);
  for (Index run = 0; run < kChains; ++run) {
    runs.emplace_back(graph, index, sites, starts, reported, sampling,
                      Draws(sampling.seed, sampling.stream + run), runtime);
  }
  starts.clear();
  run_chains(runs, count, sampling, runtime);

  Selection result = runs[0].posterior();
  const Selection other = runs[1].posterior();
  merge(result.edges, other.edges);
  merge(result.lags, other.lags);
  for (Index m = 0; m < count; ++m) {
    SitePosterior& site = result.edges.sites[m];
    SitePosterior a = std::move(runs[0].sums[m]);
    const SitePosterior b = std::move(runs[1].sums[m]);
    site.estimate = (a.estimate + b.estimate) / 2.0;
    site.precision = (a.precision + b.precision) / 2.0;
    site.covariance = (a.covariance + b.covariance) / 2.0;
    Explained& own = site.explained = std::move(a.explained);
    own.covariance = (own.covariance + b.explained.covariance) / 2.0;
    own.effects = (own.effects + b.explained.effects) / 2.0;
    own.mean = (own.mean + b.explained.mean) / 2.0;
    own.hidden = (own.hidden + b.explained.hidden) / 2.0;
    site.draws = std::move(a.draws);
    site.draws.append(b.draws);
  }
  return result;
}

}  // namespace mswdro
