#include "laplacian/site_model.h"

#include <algorithm>
#include <cmath>

#include "laplacian/solver.h"

namespace mswdro {
namespace {

// A shape below one piles weights up at zero, where an edge cannot be told from
// none.
constexpr double kLeastShape = 1.5;
// A greater one learns equal weights more sharply, and mixes more slowly.
constexpr double kGreatestShape = 50.0;
// The hinted shape counts as much as this many edges, and this share of all.
// With less, a small target's weights drift towards equal ones, and its
// intervals are too narrow.
constexpr double kShapeEdges = 3.0;
constexpr double kShapeShare = 0.05;
// Of the slope's normal prior, about the hinted slope.
constexpr double kSlopePrecision = 10.0;

// A pair that is far closer than typical neighbours, beyond doubt, has a weight
// near 1 / z. Unless its prior says so, that one edge sets the level for all.
// The margin is about the log of a chi-squared's mean over its 0.1% quantile.
Array close_pair_offset(const SiteEvidence& site) {
  const double freedom = site.degrees_of_freedom;
  const double margin = 4.4 / std::sqrt(freedom) + 9.0 / freedom;
  return (-site.spread.array().log() - margin).max(0.0);
}

}  // namespace

Vector starting_graph(const Graph& graph, const SiteEvidence& site,
                      Runtime& runtime) {
  const Problem problem{
      &graph, site.spread.array() + 2.0 / site.degrees_of_freedom, 0.0};
  Vector weights;
  // On a large graph, a step costs as much as several sweeps.
  NewtonSolver().solve(problem, {1e-2, graph.nodes > 200 ? 2 : 30}, runtime,
                       weights);
  // Whether a pair starts as an edge must not hang on rounding.
  return (weights.array() * problem.cost.array() > 1e-9).select(weights, 0.0);
}

double effective_density(const SiteEvidence& site, const Vector& weights) {
  const Array use = weights.array() * site.spread.array();
  return use.sum() * use.sum() / use.square().sum() /
         static_cast<double>(use.size() + 1);
}

SiteModel::SiteModel(const Graph& graph, const SiteData& data,
                     const SiteEvidence& site, const Vector& start,
                     const WeightHint& hint, Draws draws)
    : chain_(graph, site, start, draws.split()),
      layers_(data, draws),
      informed_(&data.informed),
      offset_(close_pair_offset(site)),
      hint_(Array::Zero(graph.size())),
      hinted_shape_(hint.shape),
      hinted_slope_(hint.slope),
      slope_(hint.slope),
      slab_{std::min(hint.shape, kGreatestShape), Array()},
      sum_{hint_, hint_, Matrix::Zero(graph.nodes, graph.nodes), 0.0, 0.0,
           hint_, {}} {
  if (hint.log_weight.size() > 0) {
    hint_ = (offset_ > 0.0)
                .select((hint.log_weight - offset_).max(0.0), hint.log_weight);
  }
  level_ = std::log((start.array() * (-offset_ - slope_ * hint_).exp()).mean() /
                    effective_density(site, start));
}

void SiteModel::step(const Array& odds, int sweep, const Sampling& sampling,
                     Runtime& runtime) {
  if (layers_.due(sweep)) {
    layers_.redraw(chain_.laplacian());
    chain_.observe(layers_.covariance());
  }
  level_ += std::log(chain_.rescale());
  slab_.mean = (level_ + offset_ + slope_ * hint_).exp();
  chain_.sweep(odds, slab_, runtime);
  learn_slab();
  // Rows that other sites filled in say nothing more than those did.
  if (informed_->size() > 0) {
    chain_.bayes_factor = (*informed_ > 0.0).select(chain_.bayes_factor, 1.0);
    chain_.probability =
        (*informed_ > 0.0).select(chain_.probability, odds / (1.0 + odds));
  }
  if (sampling.draws_at(sweep)) {
    sum_.draws.add(chain_.weights());
  }
  if (sampling.keeps(sweep)) {
    const int half = sampling.kept() / 2;
    if (kept_ < 2 * half) {
      sum_.drift += (kept_ < half ? -1.0 : 1.0) / half * chain_.probability;
    }
    sum_.probability += chain_.probability;
    sum_.weight += chain_.probability * chain_.weight_if_present;
    sum_.inverse += chain_.inverse();
    sum_.shape += slab_.shape;
    sum_.typical_weight += std::exp(level_);
    ++kept_;
  }
}

// One step of Fisher scoring for a gamma regression on the edges drawn.
void SiteModel::learn_slab() {
  const Vector& weights = chain_.weights();
  double edges = 0.0;
  double ratios = 0.0;
  double log_ratios = 0.0;
  double hints = 0.0;
  double squares = 0.0;
  double products = 0.0;
  for (Index e = 0; e < weights.size(); ++e) {
    if (weights(e) > 0.0) {
      const double ratio = weights(e) / slab_.mean(e);
      edges += 1.0;
      ratios += ratio;
      log_ratios += std::log(ratio);
      hints += hint_(e);
      squares += hint_(e) * hint_(e);
      products += hint_(e) * ratio;
    }
  }
  const double ratio = ratios / edges;
  const double score = slab_.shape * (products / ratio - hints) -
                       kSlopePrecision * (slope_ - hinted_slope_);
  const double information =
      slab_.shape * (squares - hints * hints / edges) + kSlopePrecision;
  const double move = std::clamp(score / information, -0.2, 0.2);
  slope_ += move;
  level_ += std::log(ratio) - move * hints / edges;
  // The likelihood's shape solves log a - digamma(a) = gap, and the left side
  // is close to 1 / (2 a - 1 / 3). Few rows leave the draws to the prior, so
  // any bias adds up from sweep to sweep: what was fitted must cost an edge
  // each.
  const double fitted = squares > 0.0 ? 2.0 : 1.0;
  const double hinted = kShapeEdges + kShapeShare * edges;
  const double gap = (edges * std::log(ratio) - log_ratios +
                      hinted / (2.0 * hinted_shape_ - 1.0 / 3.0)) /
                     (std::max(edges - fitted, 0.0) + hinted);
  slab_.shape = std::clamp(0.5 / gap + 1.0 / 6.0, kLeastShape, kGreatestShape);
}

ChainMeans SiteModel::posterior() const {
  const double count = kept_;
  return {sum_.probability / count,
          sum_.weight / sum_.probability,
          sum_.inverse / count,
          sum_.shape / count,
          sum_.typical_weight / count,
          sum_.drift,
          sum_.draws};
}

}  // namespace mswdro
