#include "signed/selection.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "signed/chain.h"
#include "signed/solver.h"
#include "signed/ties.h"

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

void add_sweep(SignedChain& chain, int sweep, const Sampling& sampling,
               SitePosterior& sum) {
  if (sum.precision.size() == 0) {
    sum.estimate.setZero(static_cast<Index>(chain.readings.size()));
    sum.precision.setZero(chain.precision().rows(), chain.precision().cols());
    sum.covariance = sum.precision;
  }
  const double share = 1.0 / sampling.kept();
  sum.precision += share * chain.precision();
  sum.covariance += share * chain.covariance();
  for (Index e = 0; e < sum.estimate.size(); ++e) {
    sum.estimate(e) += share * chain.readings[e].mean;
  }
  if (sampling.draws_at(sweep)) {
    sum.draws.add(chain.partial_correlations());
  }
}

void merge(SitePosterior& first, const SitePosterior& second) {
  first.gap = first.probability - second.probability;
  first.probability = (first.probability + second.probability) / 2.0;
  first.negative = (first.negative + second.negative) / 2.0;
}

}  // namespace

Posterior sample_signed(const Graph& graph, const std::vector<SiteData>& sites,
                        Index reported, const Sampling& sampling,
                        Runtime& runtime) {
  runtime.begin("Sampling edges", sampling.sweeps);
  const auto count = static_cast<Index>(sites.size());
  const Eigen::MatrixXi index = edge_index(graph);
  std::vector<Matrix> starts(sites.size());
  runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
    starts[m] = starting_precision(graph, sites[m], runtime);
  });
  // A few neighbours a node.
  const double density = std::min(0.2, 2.5 * static_cast<double>(graph.nodes) /
                                           static_cast<double>(graph.size()));
  std::vector<std::vector<SignedChain>> chains(kChains);
  std::vector<Ties> ties;
  Index stream = sampling.stream;
  for (std::vector<SignedChain>& run : chains) {
    ties.emplace_back(sites, graph.size(), density, sampling.ordered,
                      Draws(sampling.seed, stream++));
    run.reserve(sites.size());
    for (Index m = 0; m < count; ++m) {
      run.emplace_back(graph, index, sites[m], starts[m],
                       Draws(sampling.seed, stream++));
    }
  }
  starts.clear();

  std::vector<SitePosterior> sums(kChains * sites.size());
  for (int sweep = 0; sweep < sampling.sweeps; ++sweep) {
    runtime.parallel_for(kChains * count, [&](Index task) {
      const Index m = task % count;
      SignedChain& chain = chains[task / count][m];
      chain.sweep(ties[task / count].prior(m), runtime);
      if (m >= reported && sampling.keeps(sweep)) {
        add_sweep(chain, sweep, sampling, sums[task]);
      }
    });
    runtime.parallel_for(kChains, [&](Index run) {
      ties[run].update(chains[run], sampling.keeps(sweep), runtime);
    });
    runtime.advance();
  }
  chains.clear();

  Posterior result = ties[0].posterior();
  const Posterior other = ties[1].posterior();
  merge(result.shared, other.shared);
  result.changes = (result.changes + other.changes) / 2.0;
  for (Index m = 0; m < count; ++m) {
    SitePosterior& site = result.sites[m];
    merge(site, other.sites[m]);
    site.estimate = (sums[m].estimate + sums[count + m].estimate) / 2.0;
    site.precision = (sums[m].precision + sums[count + m].precision) / 2.0;
    site.covariance = (sums[m].covariance + sums[count + m].covariance) / 2.0;
    site.draws = std::move(sums[m].draws);
    site.draws.append(sums[count + m].draws);
    sums[m] = sums[count + m] = {};
  }
  return result;
}

}  // namespace mswdro
