#include "laplacian/admm.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "laplacian/objective.h"
#include "laplacian/start.h"

namespace mswdro {
namespace {

// A check costs an inverse; rarer ones overshoot by more iterations.
constexpr int kCheckInterval = 5;

double kkt_residual(const Problem& problem, const Vector& weights,
                    Objective& objective, double& value) {
  value = objective.evaluate(problem, weights);
  return std::isfinite(value) ? objective.differentiate(problem, weights)
                              : std::numeric_limits<double>::infinity();
}

// The dual variable that would be optimal if `weights` were: its diagonal is
// the norm's gradient, and z(Y) = resistance - cost.
void warm_start(const Problem& problem, const Matrix& covariance, double rho,
                const Vector& weights, Objective& objective, AdmmState& state) {
  double value = 0.0;
  if (!std::isfinite(kkt_residual(problem, weights, objective, value))) {
    return;
  }
  build_laplacian(*problem.graph, weights, state.copy);
  state.dual = objective.inverse - covariance;
  state.dual.diagonal().array() -= 2.0 * rho;
  const Vector shift =
      0.5 * (problem.epsilon / objective.norm * objective.degrees -
             state.dual.diagonal());
  state.dual.colwise() += shift;
  state.dual.rowwise() += shift.transpose();
}

// The barrier's curvature runs from 1 / d_max^2 to 1 / d_min^2. Their geometric
// middle is the best penalty for a quadratic; the edges feel the bulk of the
// spectrum more than its ends.
double balanced_penalty(const Vector& spectrum) {
  return std::exp(-2.0 * spectrum.array().log().mean());
}

}  // namespace

AdmmResult solve_admm(const Problem& problem, const Matrix& covariance,
                      double rho, double penalty, const SolverOptions& options,
                      Runtime& runtime, Vector& weights) {
  const Graph& graph = *problem.graph;
  AdmmResult result(graph.nodes);
  AdmmState& state = result.state;
  SolverStatus& status = result.status;
  Objective objective;
  if (weights.size() == graph.size()) {
    warm_start(problem, covariance, rho, weights, objective, state);
  }
  const bool adaptive = penalty == 0.0;
  if (adaptive) {
    penalty = std::pow(
        0.5 * typical_cost(problem) +
            problem.epsilon / std::sqrt(static_cast<double>(graph.nodes)),
        2);
  }

  AdmmSteps steps;
  Matrix previous;
  int next_adaptation = kCheckInterval;
  while (!status.converged && status.iterations < options.max_iterations) {
    runtime.checkpoint();
    previous = state.copy;
    steps.log_det_step(covariance, rho, penalty, state);
    steps.shrinkage_step(graph, problem.epsilon, penalty, state);
    AdmmSteps::dual_step(penalty, state);
    ++status.iterations;
    const AdmmRecord record{(state.estimate - state.copy).norm(),
                            penalty * (state.copy - previous).norm(),
                            inner(covariance, state.estimate) +
                                2.0 * rho * state.estimate.trace() -
                                steps.spectrum.array().log().sum() +
                                problem.epsilon * state.copy.norm(),
                            penalty};
    result.trace.push_back(record);

    if (status.iterations % kCheckInterval == 0 ||
        status.iterations == options.max_iterations) {
      extract_weights(graph, state.copy, weights);
      status.kkt = kkt_residual(problem, weights, objective, status.objective);
      status.converged = status.kkt <= options.tolerance;
    }
    // Ever rarer changes keep the convergence proof for a fixed penalty.
    if (adaptive && status.iterations == next_adaptation) {
      next_adaptation += kCheckInterval + next_adaptation / 10;
      const double primal = record.primal_residual / state.estimate.norm();
      const double dual =
          record.dual_residual / steps.spectrum.cwiseInverse().norm();
      const double balanced = balanced_penalty(steps.spectrum);
      if (primal > 0.0 && dual > 0.0) {
        penalty *= std::clamp(std::sqrt(primal / dual), 0.5, 2.0);
      }
      penalty = std::clamp(penalty, 1e-3 * balanced, 1e3 * balanced);
    }
  }
  return result;
}

}  // namespace mswdro
