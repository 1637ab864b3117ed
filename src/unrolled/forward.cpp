#include "unrolled/forward.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense.h"
#include "linalg/softmax.h"

namespace mswdro {

ForwardPass::ForwardPass(const Instance& instance, const Matrix& parameters,
                         const ForwardOptions& options, Runtime& runtime)
    : barycenter(instance.covariances, Space::kContrasts, runtime),
      state(instance.graph.nodes),
      layers(options.keep_layers ? static_cast<std::size_t>(parameters.rows())
                                 : 1) {
  // An edge feels epsilon / sqrt(N), so this carries a network to another N.
  const double epsilon_unit =
      std::sqrt(static_cast<double>(instance.graph.nodes));
  AdmmSteps steps;
  Vector logits;
  double tolerance = options.tolerance;
  runtime.begin("Running the layers", parameters.rows());
  for (Index k = 0; k < parameters.rows(); ++k) {
    Layer& layer = layers[options.keep_layers ? k : 0];
    layer.epsilon = epsilon_unit * std::exp(parameters(k, kLogEpsilon));
    layer.rho = std::exp(parameters(k, kLogRho));
    layer.penalty = std::exp(parameters(k, kLogPenalty));
    logits = instance.offset;
    for (Index p = 0; p < instance.features.cols(); ++p) {
      logits += parameters(k, kCoefficients + p) * instance.features.col(p);
    }
    layer.site_weights = softmax(logits);
    converged &= barycenter.solve(layer.site_weights, {tolerance}).converged;
    tolerance =
        std::max(options.tightening * tolerance, std::min(tolerance, 1e-8));
    gram(barycenter.factor(), kPlain, layer.covariance);

    steps.log_det_step(layer.covariance, layer.rho, layer.penalty, state);
    steps.shrinkage_step(instance.graph, layer.epsilon, layer.penalty, state);
    if (options.keep_layers) {
      layer.factor = barycenter.factor();
      layer.dual = state.dual;
      layer.residual = state.estimate - state.copy;
      layer.vectors = steps.eigen.vectors;
      layer.spectrum = steps.spectrum;
      layer.projection = steps.projection;
      layer.shrinkage = steps.shrinkage;
    }
    AdmmSteps::dual_step(layer.penalty, state);
    extract_weights(instance.graph, state.copy, layer.edge_weights);
    if (!options.keep_layers) {
      runtime.advance();
    }
    runtime.checkpoint();
  }
}

}  // namespace mswdro
