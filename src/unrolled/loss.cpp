#include "unrolled/loss.h"

#include <algorithm>
#include <cmath>

namespace mswdro {
namespace {

// Keeps the likelihood finite where a layer disconnects the graph.
constexpr double kWeightFloor = 1e-8;

double sigmoid(double x) { return 1.0 / (1.0 + std::exp(-x)); }

// One over the typical weight; zero for an empty graph.
double inverse_typical(const Vector& weights) {
  const double squares = weights.squaredNorm();
  return squares > 0.0 ? weights.sum() / squares : 0.0;
}

}  // namespace

EdgeHead::EdgeHead(const Matrix& parameters, Index layer)
    : slope(std::exp(parameters(layer, kLogSlope))),
      threshold(parameters(layer, kThreshold)) {}

Vector EdgeHead::probabilities(const Vector& weights) const {
  const double gain = slope * inverse_typical(weights);
  return weights.unaryExpr(
      [&](double weight) { return sigmoid(gain * weight - threshold); });
}

LayerLoss::LayerLoss(const Instance& instance, double edge_weight)
    : instance_(instance), edge_weight_(edge_weight) {
  if (instance.laplacian.size() > 0) {
    extract_weights(instance.graph, instance.laplacian, true_weights_);
  } else {
    heldout_.graph = &instance.graph;
    edge_differences(instance.graph, instance.test_covariance, heldout_.cost);
  }
}

double LayerLoss::evaluate(const Vector& weights, const EdgeHead& head) {
  if (instance_.laplacian.size() == 0) {
    return heldout_loss(weights);
  }
  const double error = relative_error(weights);
  return error + cross_entropy(weights, head);
}

double LayerLoss::relative_error(const Vector& weights) {
  const double norm = instance_.laplacian.squaredNorm();
  build_laplacian(instance_.graph, weights, error_);
  error_ -= instance_.laplacian;
  edge_differences(instance_.graph, error_, weight_gradient);
  weight_gradient *= 2.0 / norm;
  return error_.squaredNorm() / norm;
}

// Adds to weight_gradient.
double LayerLoss::cross_entropy(const Vector& weights, const EdgeHead& head) {
  const double share = edge_weight_ / static_cast<double>(weights.size());
  const double inverse = inverse_typical(weights);
  const double gain = head.slope * inverse;
  double sum = 0.0;
  work_.resize(weights.size());  // the gradient in the logits
  for (Index e = 0; e < weights.size(); ++e) {
    const double logit = gain * weights(e) - head.threshold;
    const double label = true_weights_(e) > 0.0 ? 1.0 : 0.0;
    sum += std::max(logit, 0.0) - label * logit +
           std::log1p(std::exp(-std::abs(logit)));
    work_(e) = share * (sigmoid(logit) - label);
  }
  const double gain_gradient = work_.dot(weights);
  log_slope_gradient = gain * gain_gradient;
  threshold_gradient = -work_.sum();
  if (inverse > 0.0) {
    weight_gradient.array() +=
        gain * work_.array() + gain_gradient * head.slope *
                                   (1.0 - 2.0 * inverse * weights.array()) /
                                   weights.squaredNorm();
  }
  return share * sum;
}

double LayerLoss::heldout_loss(const Vector& weights) {
  const double nodes = static_cast<double>(instance_.graph.nodes);
  work_ = weights.array() + kWeightFloor;
  const double value = objective_.evaluate(heldout_, work_);
  weight_gradient.setZero(weights.size());
  if (std::isfinite(value)) {
    objective_.differentiate(heldout_, work_);
    weight_gradient = objective_.gradient / nodes;
  }
  return value / nodes;
}

}  // namespace mswdro
