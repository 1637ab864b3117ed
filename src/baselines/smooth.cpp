#include "baselines/smooth.h"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "baselines/simplex.h"
#include "linalg/dense.h"

namespace mswdro {
namespace {

constexpr SolverOptions kOptions{1e-6, 50000};
constexpr int kAlternations = 5000;

Vector uniform_weights(const Graph& graph, double trace) {
  return Vector::Constant(graph.size(),
                          trace / 2.0 / static_cast<double>(graph.size()));
}

// |L|_F^2 = |B w|^2 + 2 |w|^2, with its gradient and the degrees B w.
double squared_norm(const Graph& graph, const Vector& weights, Vector& degrees,
                    Vector& gradient) {
  node_degrees(graph, weights, degrees);
  gradient = 2.0 * endpoint_sums(graph, degrees) + 4.0 * weights;
  return degrees.squaredNorm() + 2.0 * weights.squaredNorm();
}

}  // namespace

Vector endpoint_sums(const Graph& graph, const Vector& x) {
  Vector sums(graph.size());
  for (Index e = 0; e < graph.size(); ++e) {
    sums(e) = x(graph.edges[e].low) + x(graph.edges[e].high);
  }
  return sums;
}

SolverStatus solve_sigrep(const Graph& graph, const Matrix& covariance,
                          double alpha, double beta, Runtime& runtime,
                          Vector& weights) {
  Vector cost, degrees;
  const SmoothFunction quadratic = [&](const Vector& w, Vector& gradient) {
    const double norm = squared_norm(graph, w, degrees, gradient);
    gradient = cost + beta * gradient;
    return cost.dot(w) + beta * norm;
  };
  weights = uniform_weights(graph, static_cast<double>(graph.nodes));
  Matrix smoothed = covariance;
  Matrix filter, scratch;
  for (int round = 1;; ++round) {
    edge_differences(graph, smoothed, cost);
    SolverStatus status =
        minimise_on_simplex(quadratic, kOptions, runtime, weights);
    // Y = (I + alpha L)^-1 X, of which only the covariance is needed.
    build_laplacian(graph, alpha * weights, filter);
    filter.diagonal().array() += 1.0;
    if (!cholesky(filter)) {
      throw std::runtime_error(
          "SigRep's `alpha` is too large to compute with.");
    }
    invert_cholesky(filter, scratch);
    multiply(filter, kPlain, covariance, kPlain, scratch);
    const bool settled = round > 1 && status.iterations == 0;
    if (settled || round == kAlternations) {
      status.converged = status.converged && settled;
      status.iterations = round;
      status.objective =
          covariance.trace() - scratch.trace() +
          alpha * beta * squared_norm(graph, weights, degrees, cost);
      return status;
    }
    multiply(scratch, kPlain, filter, kPlain, smoothed);
  }
}

SolverStatus solve_mugl(const Graph& graph, const Matrix& covariance,
                        const Vector& mean, const MuglPenalties& penalties,
                        Runtime& runtime, Vector& weights) {
  Vector cost, mean_cost, degrees;
  Matrix outer;
  gram(mean, kPlain, outer);
  edge_differences(graph, outer, mean_cost);
  mean_cost = mean_cost.cwiseMax(0.0);
  edge_differences(graph, covariance, cost);
  const SmoothFunction objective = [&](const Vector& w, Vector& gradient) {
    const double norm = std::sqrt(squared_norm(graph, w, degrees, gradient));
    if (degrees.minCoeff() <= 0.0) {
      return std::numeric_limits<double>::infinity();
    }
    const double root = std::sqrt(mean_cost.dot(w));
    const double reach = root + penalties.mean_radius;
    // With a zero mean the second term is constant, and its slope 0 / 0.
    const double slope = root > 0.0 ? reach / root : 1.0;
    gradient = cost + slope * mean_cost +
               penalties.covariance_radius / (2.0 * norm) * gradient -
               penalties.alpha * endpoint_sums(graph, degrees.cwiseInverse());
    return cost.dot(w) + reach * reach + penalties.covariance_radius * norm -
           penalties.alpha * degrees.array().log().sum();
  };
  weights = uniform_weights(graph, 2.0 * static_cast<double>(graph.nodes));
  return minimise_on_simplex(objective, kOptions, runtime, weights);
}

}  // namespace mswdro
