#include "unrolled/backward.h"

#include <cmath>

#include "linalg/softmax.h"
#include "linalg/spectral.h"
#include "transport/barycenter_adjoint.h"
#include "unrolled/forward.h"
#include "unrolled/loss.h"

namespace mswdro {
namespace {

// The adjoints of the ADMM's steps. Every member is the loss's gradient in the
// quantity that it is named after; the matrices are symmetric.
class StepAdjoints {
 public:
  explicit StepAdjoints(Index nodes) : state_(nodes) {}

  // A layer's estimate is w_e = -C_ij.
  void add_weight_gradient(const Graph& graph, const Vector& gradient,
                           double share) {
    for (Index e = 0; e < graph.size(); ++e) {
      const auto [low, high] = graph.edges[e];
      state_.copy(high, low) -= 0.5 * share * gradient(e);
      state_.copy(low, high) -= 0.5 * share * gradient(e);
    }
  }

  // Takes the gradients in C and Y from a layer's output to its input.
  void reverse(const Layer& layer) {
    reverse_dual_step(layer);
    reverse_shrinkage_step(layer);
    reverse_log_det_step(layer);
  }

  double epsilon = 0.0;
  double rho = 0.0;
  double penalty = 0.0;
  Matrix covariance;

 private:
  void reverse_dual_step(const Layer& layer) {
    penalty = inner(state_.dual, layer.residual);
    state_.estimate = layer.penalty * state_.dual;
    state_.copy -= state_.estimate;
  }

  // C = (1 - t / |Pi|) Pi, with t = epsilon / penalty and Pi the projection of
  // P Xi P' + Y / penalty.
  void reverse_shrinkage_step(const Layer& layer) {
    epsilon = 0.0;
    if (layer.shrinkage == 0.0) {
      return;
    }
    const double norm = layer.projection.norm();
    const double along = inner(state_.copy, layer.projection) / norm;
    full_ = (layer.projection.array() == 0.0)
                .select(0.0, layer.shrinkage * state_.copy +
                                 (1.0 - layer.shrinkage) * along / norm *
                                     layer.projection);
    epsilon = -along / layer.penalty;
    penalty += (along * layer.epsilon - inner(full_, layer.dual)) /
               (layer.penalty * layer.penalty);
    state_.estimate += full_;
    state_.dual += full_ / layer.penalty;
  }

  // From x = 1 / (penalty d) - d, the divided differences of d in x are
  // -1 / (1 + 1 / (penalty d_i d_j)), with no gap in a denominator.
  void reverse_log_det_step(const Layer& layer) {
    const auto d = layer.spectrum.array();
    differences_.resize(d.size(), d.size());
    for (Index j = 0; j < d.size(); ++j) {
      differences_.col(j) =
          -(1.0 + (layer.penalty * d(j) * d).inverse()).inverse();
    }
    basis_.reduce(state_.estimate, reduced_);
    spectral_derivative(layer.vectors, differences_, reduced_, scratch_,
                        rotated_, reduced_);
    basis_.lift(reduced_, full_);
    rho = 2.0 * reduced_.trace() / layer.penalty;
    covariance = full_ / layer.penalty;
    penalty += ((rotated_.diagonal().array() / d).sum() / layer.penalty -
                inner(covariance, layer.covariance) -
                inner(covariance, layer.dual) - rho * layer.rho) /
               layer.penalty;
    state_.dual += covariance;
    state_.copy = -full_;
  }

  AdmmState state_;
  ContrastBasis basis_;
  Matrix full_, reduced_, differences_, scratch_, rotated_;
};

}  // namespace

double network_loss(const Instance& instance, const Matrix& parameters,
                    const LossOptions& options, Runtime& runtime,
                    Matrix* gradient) {
  const Index depth = parameters.rows();
  Vector shares(depth);
  for (Index k = 0; k < depth; ++k) {
    shares(k) = std::pow(options.discount, static_cast<double>(depth - 1 - k));
  }
  shares /= shares.sum();

  ForwardPass pass(instance, parameters, {options.tolerance, 1.0, true},
                   runtime);
  LayerLoss loss(instance, options.edge_weight);
  StepAdjoints adjoints(instance.graph.nodes);
  BarycenterAdjoint fusion;
  if (gradient != nullptr) {
    gradient->setZero(depth, parameters.cols());
  }
  double total = 0.0;
  for (Index k = depth - 1; k >= 0; --k) {
    const Layer& layer = pass.layers[k];
    total +=
        shares(k) * loss.evaluate(layer.edge_weights, EdgeHead(parameters, k));
    if (gradient == nullptr) {
      continue;
    }
    runtime.checkpoint();
    adjoints.add_weight_gradient(instance.graph, loss.weight_gradient,
                                 shares(k));
    adjoints.reverse(layer);
    auto row = gradient->row(k);
    row(kLogEpsilon) = layer.epsilon * adjoints.epsilon;
    row(kLogRho) = layer.rho * adjoints.rho;
    row(kLogPenalty) = layer.penalty * adjoints.penalty;
    row(kLogSlope) = shares(k) * loss.log_slope_gradient;
    row(kThreshold) = shares(k) * loss.threshold_gradient;
    if (pass.barycenter.size() > 1) {
      const Vector logits = softmax_adjoint(
          layer.site_weights,
          fusion.gradient(pass.barycenter, layer.site_weights, layer.factor,
                          adjoints.covariance, 10.0 * options.tolerance));
      for (Index p = 0; p < instance.features.cols(); ++p) {
        row(kCoefficients + p) = instance.features.col(p).dot(logits);
      }
    }
  }
  return total;
}

}  // namespace mswdro
