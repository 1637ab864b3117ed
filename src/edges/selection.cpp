#include "edges/selection.h"

#include <cstddef>

#include "edges/consensus.h"
#include "edges/trust.h"

namespace mswdro {
namespace {

constexpr int kTargetChains = 2;

int burn_in(int sweeps) { return sweeps / 3; }

// The sources' mean log weight of each edge, each source on its own scale. It
// shrinks to zero, a typical weight, where few of them have the edge.
WeightHint weight_hint(const std::vector<SitePosterior>& sources) {
  const Index pairs = sources.front().probability.size();
  WeightHint hint{Array::Zero(pairs), 0.0};
  Array count = Array::Constant(pairs, 0.25);
  for (const SitePosterior& source : sources) {
    hint.log_weight +=
        source.probability * (source.weight / source.typical_weight).log();
    count += source.probability;
    hint.shape += source.shape / static_cast<double>(sources.size());
  }
  hint.log_weight /= count;
  return hint;
}

// One source is its own shared graph.
SourcePosterior sample_lone_source(const Graph& graph,
                                   const SiteEvidence& source,
                                   const Sampling& sampling, Runtime& runtime) {
  const std::vector<SitePosterior> chains =
      sample_target(graph, source, {}, sampling, runtime);
  const Array shared = (chains[0].probability + chains[1].probability) / 2.0;
  return {shared, shared.matrix(), weight_hint(chains),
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
  const std::uint64_t seed = sampling.seed + kTargetChains;
  if (count == 1) {
    return sample_lone_source(graph, sources[0], {sampling.sweeps, seed},
                              runtime);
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
    models.emplace_back(graph, sources[m], starts[m], WeightHint(), seed + m);
  }

  Consensus consensus(graph.size(), densities);
  const int half = (sweeps - burn_in(sweeps)) / 2;
  Array earlier = Array::Zero(graph.size());
  Array later = earlier;
  for (int left = sweeps; left > 0; --left) {
    const bool keep = left <= 2 * half;
    runtime.parallel_for_size(graph.nodes, count, [&](Index m) {
      models[m].step(consensus.advise(m), keep, runtime);
      consensus.report(m, models[m].chain().bayes_factor);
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
    SiteModel model(graph, target, start, sources.hint, sampling.seed + chain);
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
