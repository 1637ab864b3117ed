#include "signed/selection.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "rows/layers.h"
#include "sampling/ties.h"
#include "signed/chain.h"
#include "signed/solver.h"

namespace mswdro {
namespace {

// A graphical lasso at about the noise's level.
Matrix starting_precision(const Graph& graph, const SiteData& site,
                          Runtime& runtime) {
  const double rho =
      std::sqrt(std::log(static_cast<double>(graph.nodes)) / site.freedom);
  Matrix precision;
  SignedSolver().approximate({&graph, site.covariance, rho}, {5e-2, 100},
                             runtime, precision);
  return precision;
}

// A chain for every site, and the ties between them.
class Run {
 public:
  Run(const Graph& graph, const Eigen::MatrixXi& index,
      const std::vector<SiteData>& sites, const std::vector<Matrix>& starts,
      Index reported, const Sampling& sampling, Draws draws)
      : sums(sites.size()),
        sites_(&sites),
        reported_(reported),
        sampling_(&sampling),
        ties_(static_cast<Index>(sites.size()), graph.size(),
              // A few neighbours a node.
              std::min(0.2, 2.5 * static_cast<double>(graph.nodes) /
                                static_cast<double>(graph.size())),
              sampling, draws.split()) {
    for (std::size_t m = 0; m < sites.size(); ++m) {
      chains_.emplace_back(graph, index, sites[m].freedom, starts[m],
                           draws.split());
      layers_.emplace_back(sites[m], draws.split());
    }
  }

  void sweep(Index m, int sweep, Runtime& runtime) {
    if (layers_[m].due(sweep)) {
      layers_[m].redraw(chains_[m].precision());
    }
    std::vector<Reading>& readings = ties_.readings(m);
    chains_[m].sweep(layers_[m].covariance(), ties_.prior(m), readings,
                     runtime);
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
    ties_.update(sampling_->keeps(sweep), runtime);
  }

  // Ends the run.
  Posterior posterior() {
    chains_.clear();
    return ties_.posterior();
  }

  std::vector<SitePosterior> sums;

 private:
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
  std::vector<SignedChain> chains_;
  std::vector<RowLayers> layers_;
};

void merge(SitePosterior& first, const SitePosterior& second) {
  first.gap = first.probability - second.probability;
  first.probability = (first.probability + second.probability) / 2.0;
  first.negative = (first.negative + second.negative) / 2.0;
}

}  // namespace

Posterior sample_signed(const Graph& graph, const std::vector<SiteData>& sites,
                        Index reported, const Sampling& sampling,
                        Runtime& runtime) {
  const auto count = static_cast<Index>(sites.size());
  const Eigen::MatrixXi index = edge_index(graph);
  std::vector<Matrix> starts(sites.size());
  runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
    starts[m] = starting_precision(graph, sites[m], runtime);
  });
  std::vector<Run> runs;
  runs.reserve(kChains);
  for (Index run = 0; run < kChains; ++run) {
    runs.emplace_back(graph, index, sites, starts, reported, sampling,
                      Draws(sampling.seed, sampling.stream + run));
  }
  starts.clear();
  run_chains(runs, count, sampling, runtime);

  Posterior result = runs[0].posterior();
  const Posterior other = runs[1].posterior();
  merge(result.shared, other.shared);
  for (std::size_t c = 0; c < result.clusters.size(); ++c) {
    merge(result.clusters[c], other.clusters[c]);
  }
  result.changes = (result.changes + other.changes) / 2.0;
  for (Index m = 0; m < count; ++m) {
    SitePosterior& site = result.sites[m];
    SitePosterior a = std::move(runs[0].sums[m]);
    const SitePosterior b = std::move(runs[1].sums[m]);
    merge(site, other.sites[m]);
    site.estimate = (a.estimate + b.estimate) / 2.0;
    site.precision = (a.precision + b.precision) / 2.0;
    site.covariance = (a.covariance + b.covariance) / 2.0;
    site.draws = std::move(a.draws);
    site.draws.append(b.draws);
  }
  return result;
}

}  // namespace mswdro
