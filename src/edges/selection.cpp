#include "edges/selection.h"

#include <algorithm>
#include <cstddef>

#include "edges/consensus.h"
#include "edges/trust.h"

namespace mswdro {
namespace {

// Two show whether they agree; more would each get fewer sweeps.
constexpr int kTargetChains = 2;

int burn_in(int sweeps) { return sweeps / 3; }

// A source's log weights, on its own scale.
Array relative_log_weight(const SitePosterior& source) {
  return (source.weight / source.typical_weight).log();
}

// How well do the other sources predict one source's log weights? The slope of
// that regression, and the spread that it leaves, carry over to the target.
void calibrate_hint(const std::vector<SitePosterior>& sources, const Array& sum,
                    const Array& count, WeightHint& hint) {
  double xx = 0.0;
  double xy = 0.0;
  double yy = 0.0;
  for (const SitePosterior& source : sources) {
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
WeightHint weight_hint(const std::vector<SitePosterior>& sources) {
  WeightHint hint;
  Array sum = Array::Zero(sources.front().probability.size());
  Array count = sum + 0.25;
  double shapes = 0.0;
  for (const SitePosterior& source : sources) {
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

// One source is its own shared graph.
SourcePosterior sample_lone_source(const Graph& graph,
                                   const SiteEvidence& source,
                                   const Sampling& sampling, Runtime& runtime) {
  const std::vector<SitePosterior> chains =
      sample_target(graph, source, {}, sampling, runtime);
  const Array shared = (chains[0].probability + chains[1].probability) / 2.0;
  return {shared, shared.matrix(), weight_hint({chains[0]}),
          chains[1].probability - chains[0].probability};
}

}  // namespace

SourcePosterior sample_sources(const Graph& graph,
                               const std::vector<SiteEvidence>& sources,
                               const Sampling& sampling, Runtime& runtime) {
  const auto count = static_cast<Index>(sources.size());
  if (count == 0) {
    return {};
  }
  const Index stream = sampling.stream + kTargetChains;
  if (count == 1) {
    return sample_lone_source(
        graph, sources[0], {sampling.sweeps, sampling.seed, stream}, runtime);
  }
  const int sweeps = sampling.sweeps / 2;
  runtime.begin("Sampling the sources' edges", sweeps);
  std::vector<Vector> starts(sources.size());
  Array densities(count);
  runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
    starts[m] = starting_graph(graph, sources[m], runtime);
    densities(m) = effective_density(sources[m], starts[m]);
  });
  std::vector<SiteModel> models;
  models.reserve(sources.size());
  for (std::size_t m = 0; m < sources.size(); ++m) {
    models.emplace_back(graph, sources[m], starts[m], WeightHint(),
                        Draws(sampling.seed, stream + static_cast<Index>(m)));
  }

  Consensus consensus(graph.size(), densities);
  const int half = (sweeps - burn_in(sweeps)) / 2;
  Array earlier = Array::Zero(graph.size());
  Array later = earlier;
  for (int left = sweeps; left > 0; --left) {
    const bool keep = left <= 2 * half;
    runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
      models[m].step(consensus.odds(m), keep, runtime);
      consensus.report(m, models[m].chain());
    });
    consensus.combine();
    if (keep) {
      (left > half ? earlier : later) += consensus.probability();
    }
    runtime.advance();
  }

  std::vector<SitePosterior> posteriors;
  Matrix probability(graph.size(), count);
  for (Index m = 0; m < count; ++m) {
    posteriors.push_back(models[m].posterior());
    probability.col(m) = posteriors.back().probability;
  }
  return {(earlier + later) / (2.0 * half), probability,
          weight_hint(posteriors), (later - earlier) / half};
}

std::vector<SitePosterior> sample_target(const Graph& graph,
                                         const SiteEvidence& target,
                                         const SourcePosterior& sources,
                                         const Sampling& sampling,
                                         Runtime& runtime) {
  runtime.begin("Sampling edges", Index{kTargetChains} * sampling.sweeps);
  const Vector start = starting_graph(graph, target, runtime);
  const Trust first =
      sources.shared.size() > 0
          ? Trust(sources.shared, sources.probability)
          : Trust(graph.size(), effective_density(target, start));
  std::vector<SitePosterior> chains(kTargetChains);
  runtime.parallel_for(kTargetChains, [&](Index chain) {
    Trust trust = first;
    SiteModel model(graph, target, start, sources.hint,
                    Draws(sampling.seed, sampling.stream + chain));
    for (int sweep = 0; sweep < sampling.sweeps; ++sweep) {
      model.step(trust.odds(), sweep >= burn_in(sampling.sweeps), runtime);
      trust.learn(model.chain().probability);
      runtime.advance();
    }
    chains[chain] = model.posterior();
  });
  return chains;
}

}  // namespace mswdro
