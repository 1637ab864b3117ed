#include "laplacian/chain.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "laplacian/conditional.h"

namespace mswdro {
namespace {

// An edge is a bridge if the others carry less than this share of the current
// between its ends. It cannot go: a disconnected graph has no likelihood.
constexpr double kBridge = 1e-7;
// A new weight costs N^2, and on larger graphs than this an edge that stays
// gets one only in every third sweep. That is as exact, and mixes a little
// slower.
constexpr Index kLazyNodes = 200;
// Fewer answer an interrupt sooner, and read the clock more often.
constexpr Index kEdgesPerCheckpoint = 8192;

}  // namespace

// The floor bounds the weight between two columns that are equal here, and the
// rounding gives the sampler the same numbers in any units.
Vector edge_spreads(const Graph& graph, const Matrix& covariance) {
  Vector spread;
  edge_differences(graph, covariance, spread);
  return spread.cast<float>().cast<double>().cwiseMax(1e-6);
}

Chain::Chain(const Graph& graph, const SiteEvidence& site, Vector weights,
             const Draws& draws)
    : bayes_factor(graph.size()),
      probability(graph.size()),
      weight_if_present(graph.size()),
      problem_{&graph, site.spread, 0.0},
      half_freedom_(site.degrees_of_freedom / 2.0),
      weights_(std::move(weights)),
      edge_index_(edge_index(graph)),
      draws_(draws) {}

// With mean one.
double Chain::gamma(double shape) { return draws_.gamma(shape) / shape; }

void Chain::set_weight(Index e, Edge edge, double weight) {
  const double change = weight - weights_(e);
  if (change != 0.0) {
    resistances_.update(edge, change);
    weights_(e) = weight;
  }
}

std::pair<int, int> Chain::draw_neighbour(int node, int except) {
  neighbours_.clear();
  for (int other = 0; other < edge_index_.rows(); ++other) {
    const int e = edge_index_(other, node);
    if (e >= 0 && other != except && weights_(e) > 0.0) {
      neighbours_.push_back(other);
    }
  }
  const auto count = static_cast<int>(neighbours_.size());
  return {count > 0 ? neighbours_[draws_.below(count)] : -1, count};
}

// A Metropolis step that moves the far end of one of the node's edges to a
// neighbour of that end. Single edges cannot pass between two such graphs where
// the data allow neither both edges nor none.
void Chain::slide(int node, const Array& odds, const Slab& slab) {
  const int from = draw_neighbour(node, node).first;
  const auto [to, choices] = draw_neighbour(from, node);
  const Index f = choices > 0 ? edge_index_(node, to) : -1;
  if (f < 0 || weights_(f) > 0.0) {
    return;
  }
  const Index e = edge_index_(node, from);
  const double w = weights_(e);
  const double between = resistances_.across({from, to});
  const double before = resistances_.across({node, from});
  const double after = resistances_.across({node, to});
  const double transfer = w * (before + after - between) / 2.0;
  const double determinant =
      (1.0 - w * before) * (1.0 + w * after) + transfer * transfer;
  const double likelihood =
      half_freedom_ * (std::log(std::max(determinant, 0.0)) -
                       w * (problem_.cost(f) - problem_.cost(e)));
  const double prior = slab.shape * (std::log(slab.mean(e) / slab.mean(f)) +
                                     w / slab.mean(e) - w / slab.mean(f));
  const double proposal =
      static_cast<double>(choices) / draw_neighbour(to, node).second;
  if (draws_.uniform() <
      std::exp(likelihood + prior) * proposal * odds(f) / odds(e)) {
    set_weight(f, {node, to}, w);
    set_weight(e, {node, from}, 0.0);
  }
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
  for (int node = 0; node < edge_index_.rows(); ++node) {
    slide(node, odds, slab);
  }
  const Index redraw_every = edge_index_.rows() > kLazyNodes ? 3 : 1;
  ++sweeps_;
  for (Index e = 0; e < weights_.size(); ++e) {
    if (e % kEdgesPerCheckpoint == 0) {
      runtime.checkpoint();
    }
    const Edge edge = problem_.graph->edges[e];
    resistances_.retire_before(edge.low);
    const double conductance = 1.0 / resistances_.across(edge);
    const double least = kBridge * conductance;
    const double others = std::max(conductance - weights_(e), least);
    const Conditional given = edge_conditional(
        others, problem_.cost(e), half_freedom_, {slab.shape, slab.mean(e)});
    bayes_factor(e) = others > least ? given.bayes_factor : 1e26;
    weight_if_present(e) = given.weight.mean;
    const double posterior = odds(e) * bayes_factor(e);
    probability(e) = posterior / (1.0 + posterior);
    const bool present = draws_.uniform() < probability(e);
    if (present && weights_(e) > 0.0 && (e + sweeps_) % redraw_every != 0) {
      continue;
    }
    set_weight(e, edge,
               present ? given.weight.mean * gamma(given.weight.shape) : 0.0);
  }
}

Matrix Chain::laplacian() const {
  Matrix result;
  build_laplacian(*problem_.graph, weights_, result);
  return result;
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
