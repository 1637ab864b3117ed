#include "laplacian/selection.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "laplacian/trust.h"
#include "sampling/consensus.h"

namespace mswdro {
namespace {

struct Sources {
  std::vector<ChainMeans> means;
  SitePosterior shared;
  Matrix groups;  // the shared graph of each, in the columns
  Vector changes;
};

SiteEvidence evidence_of(const Graph& graph, const SiteData& site) {
  return {edge_spreads(graph, site.covariance), site.freedom};
}

// A source's log weights, on its own scale.
Array relative_log_weight(const ChainMeans& source) {
  return (source.weight / source.typical_weight).log();
}

// How well do the other sources predict one source's log weights? The slope of
// that regression, and the spread that it leaves, carry over to the target.
void calibrate_hint(const std::vector<ChainMeans>& sources, const Array& sum,
                    const Array& count, WeightHint& hint) {
  double xx = 0.0;
  double xy = 0.0;
  double yy = 0.0;
  for (const ChainMeans& source : sources) {
    const Array& present = source.probability;
    Array y = relative_log_weight(source);
    Array x = (sum - present * y) / (count - present);
    x -= (present * x).sum() / present.sum();
    y -= (present * y).sum() / present.sum();
    xx += (present * x * x).sum();
    xy += (present * x * y).sum();
    yy += (present * y * y).sum();
  }
  if (xx * yy > 0.0) {
    hint.slope = std::clamp(xy / xx, 0.0, 1.0);
    const double explained = hint.slope * (2.0 * xy - hint.slope * xx) / yy;
    hint.shape /= 1.0 - std::min(explained, 0.99);
  }
}

// The sources' mean log weight of each edge. It shrinks to zero, a typical
// weight, where few of them have the edge.
WeightHint weight_hint(const std::vector<ChainMeans>& sources) {
  WeightHint hint;
  Array sum = Array::Zero(sources.front().probability.size());
  Array count = sum + 0.25;
  double shapes = 0.0;
  for (const ChainMeans& source : sources) {
    sum += source.probability * relative_log_weight(source);
    count += source.probability;
    shapes += source.shape;
  }
  hint.log_weight = sum / count;
  hint.shape = shapes / static_cast<double>(sources.size());
  if (sources.size() > 1) {
    calibrate_hint(sources, sum, count, hint);
  }
  return hint;
}

// One chain of a site whose prior is learned beside it.
struct TargetRun {
  void sweep(Index /*site*/, int sweep, Runtime& runtime) {
    model.step(trust.odds(), sweep, *sampling, runtime);
  }
  void tie(int /*sweep*/, Runtime& /*runtime*/) {
    trust.learn(model.chain().probability);
  }

  const Sampling* sampling;
  SiteModel model;
  Trust trust;
};

// The sources side by side, each with a prior from the others.
struct SourcesRun {
  void sweep(Index m, int sweep, Runtime& runtime) {
    models[m]->step(consensus.odds(m), sweep, *sampling, runtime);
    const Chain& chain = models[m]->chain();
    consensus.report(m, chain.probability, chain.bayes_factor);
  }
  void tie(int sweep, Runtime& /*runtime*/) {
    consensus.combine(sampling->keeps(sweep));
    const int half = sampling->kept() / 2;
    const int left = sampling->sweeps - sweep;
    if (left <= 2 * half) {
      (left > half ? earlier : later) += consensus.probability() / half;
    }
  }

  const Sampling* sampling;
  std::vector<std::optional<SiteModel>> models;
  Consensus consensus;
  Matrix earlier, later;  // the shared graphs, in each half of the kept sweeps
};

// Independent chains for one site, pooled. `sources` may be empty.
ChainMeans sample_target(const Graph& graph, const SiteData& data,
                         const Sources& sources, const Sampling& sampling,
                         Runtime& runtime) {
  const SiteEvidence target = evidence_of(graph, data);
  const Vector start = starting_graph(graph, target, runtime);
  Matrix of_sources(graph.size(), static_cast<Index>(sources.means.size()));
  for (Index m = 0; m < of_sources.cols(); ++m) {
    of_sources.col(m) = sources.means[m].probability;
  }
  const bool alone = sources.means.empty();
  const Trust first =
      alone ? Trust(graph.size(), effective_density(target, start))
            : Trust(sources.shared.probability, of_sources);
  const WeightHint hint = alone ? WeightHint() : weight_hint(sources.means);
  std::vector<TargetRun> runs;
  for (Index chain = 0; chain < kChains; ++chain) {
    const Draws draws(sampling.seed, sampling.stream + chain);
    runs.push_back(
        {&sampling, {graph, data, target, start, hint, draws}, first});
  }
  run_chains(runs, 1, sampling, runtime);
  ChainMeans a = runs[0].model.posterior();
  const ChainMeans b = runs[1].model.posterior();
  a.drift = a.probability - b.probability;
  a.weight = (a.probability * a.weight + b.probability * b.weight) /
             (a.probability + b.probability);
  a.probability = (a.probability + b.probability) / 2.0;
  a.inverse = (a.inverse + b.inverse) / 2.0;
  a.draws.append(b.draws);
  return a;
}

// The first `count` sites. One source is its own shared graph.
Sources sample_sources(const Graph& graph, const std::vector<SiteData>& sites,
                       Index count, const Sampling& sampling,
                       Runtime& runtime) {
  Sources result;
  if (count == 1) {
    result.means = {sample_target(graph, sites[0], {}, sampling, runtime)};
    result.shared.probability = result.means[0].probability;
    result.shared.gap = result.means[0].drift;
    result.groups = result.shared.probability.matrix().replicate(
        1, sampling.membership.cols());
  }
  if (count <= 1) {
    return result;
  }
  std::vector<std::optional<SiteModel>> models(static_cast<std::size_t>(count));
  Array densities(count);
  runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
    const SiteEvidence source = evidence_of(graph, sites[m]);
    const Vector start = starting_graph(graph, source, runtime);
    densities(m) = effective_density(source, start);
    models[m].emplace(graph, sites[m], source, start, WeightHint(),
                      Draws(sampling.seed, sampling.stream + m));
  });

  Consensus consensus(graph.size(), densities, sampling);
  const Matrix none = Matrix::Zero(graph.size(), consensus.sizes().size());
  std::vector<SourcesRun> runs;
  runs.push_back(
      {&sampling, std::move(models), std::move(consensus), none, none});
  run_chains(runs, count, sampling, runtime);
  SourcesRun& run = runs[0];
  for (std::optional<SiteModel>& model : run.models) {
    result.means.push_back(model->posterior());
    model.reset();
  }
  const Vector shares = run.consensus.sizes() / static_cast<double>(count);
  result.groups = (run.earlier + run.later) / 2.0;
  result.shared.probability = (result.groups * shares).cwiseMin(1.0);
  result.shared.gap = (run.later - run.earlier) * shares;
  result.changes = run.consensus.changes();
  return result;
}

// The sources that may share the last site's cluster, and their shared graph.
Sources like_target(const Sources& all, const Matrix& membership) {
  const Index count = membership.rows() - 1;
  Vector own = membership.row(count);
  const Vector affinity = membership.topRows(count) * own;
  Sources result;
  for (Index m = 0; m < count; ++m) {
    if (affinity(m) > 0.2) {
      result.means.push_back(all.means[m]);
    }
  }
  if (!result.means.empty()) {
    own.array() *=
        membership.topRows(count).colwise().maxCoeff().transpose().array();
    result.shared.probability = (all.groups * own / own.sum()).cwiseMin(1.0);
  }
  return result;
}

SitePosterior report(const Graph& graph, ChainMeans& means, bool in_full) {
  SitePosterior site;
  site.probability = means.probability;
  if (in_full) {
    site.gap = means.drift;
    site.estimate = means.probability * means.weight;
    build_laplacian(graph, site.estimate, site.precision);
    site.covariance = std::move(means.inverse);
    site.draws = std::move(means.draws);
  }
  return site;
}

}  // namespace

Selection sample_laplacian(const Graph& graph,
                           const std::vector<SiteData>& sites, Index reported,
                           const Sampling& sampling, Runtime& runtime) {
  const auto count = static_cast<Index>(sites.size());
  const bool has_target = reported == count - 1;
  const Index others = has_target ? reported : count;
  // Sources that only inform the others steady each other, in fewer sweeps.
  Sampling of_sources = sampling;
  of_sources.stream += kChains;
  if (reported > 0) {
    of_sources.sweeps /= others > 1 ? 2 : 1;
    of_sources.draws = 0;
  }
  Sources sources = sample_sources(graph, sites, others, of_sources, runtime);
  if (has_target) {
    sources.means.push_back(sample_target(
        graph, sites.back(), like_target(sources, sampling.membership),
        sampling, runtime));
  }
  Posterior result{{}, sources.shared, {}, sources.changes};
  if (!sampling.ordered && sources.groups.cols() > 1) {
    for (Index c = 0; c < sources.groups.cols(); ++c) {
      result.clusters.emplace_back().probability = sources.groups.col(c);
    }
  }
  for (Index m = 0; m < count; ++m) {
    result.sites.push_back(report(graph, sources.means[m], m >= reported));
  }
  return {std::move(result), {}};
}

}  // namespace mswdro
