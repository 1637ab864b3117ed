#include "edges/chain.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "edges/conditional.h"

namespace mswdro {
namespace {

// An edge is a bridge if the others carry less than this share of the current
// between its ends. It cannot go: a disconnected graph has no likelihood.
constexpr double kBridge = 1e-7;
constexpr Index kEdgesPerCheckpoint = 8192;

}  // namespace

Chain::Chain(const Graph& graph, const SiteEvidence& site, Vector weights,
             std::uint64_t seed)
    : bayes_factor(graph.size()),
      probability(graph.size()),
      weight_if_present(graph.size()),
      problem_{&graph, site.spread, 0.0},
      half_freedom_(site.degrees_of_freedom / 2.0),
      weights_(std::move(weights)),
      random_(seed) {}

double Chain::uniform() {
  return static_cast<double>(random_() >> 11U) * 0x1p-53;
}

// With mean one.
double Chain::gamma(double shape) {
  return gamma_(random_, decltype(gamma_)::param_type(shape, 1.0 / shape));
}

void Chain::sweep(const Array& odds, const Slab& slab, Runtime& runtime) {
  // A fresh inverse, so that rounding does not build up over the sweeps.
  if (!std::isfinite(objective_.evaluate(problem_, weights_))) {
    throw std::range_error(
        "the edge weights span too many orders of magnitude for double "
        "precision; standardize the data");
  }
  objective_.differentiate(problem_, weights_);
  resistances_.reset(objective_.inverse);
  for (Index e = 0; e < weights_.size(); ++e) {
    if (e % kEdgesPerCheckpoint == 0) {
      runtime.checkpoint();
    }
    const Edge edge = problem_.graph->edges[e];
    const double old = weights_(e);
    const double conductance = 1.0 / resistances_.across(edge);
    const double least = kBridge * conductance;
    const double others = std::max(conductance - old, least);
    const Conditional given = edge_conditional(
        others, problem_.cost(e), half_freedom_, {slab.shape, slab.mean(e)});
    bayes_factor(e) = others > least ? given.bayes_factor : 1e26;
    weight_if_present(e) = given.weight.mean;
    const double posterior = odds(e) * bayes_factor(e);
    probability(e) = posterior / (1.0 + posterior);
    weights_(e) = uniform() < probability(e)
                      ? given.weight.mean * gamma(given.weight.shape)
                      : 0.0;
    const double change = weights_(e) - old;
    if (change != 0.0) {
      resistances_.update(edge, change * conductance / (conductance + change));
    }
  }
}

double Chain::rescale() {
  const auto rank = static_cast<double>(problem_.graph->nodes - 1);
  // At least 2 keeps the posterior mean of the covariance finite.
  const double factor = gamma(std::max(half_freedom_ * rank, 2.0)) * rank /
                        weights_.dot(problem_.cost);
  weights_ *= factor;
  return factor;
}

}  // namespace mswdro
