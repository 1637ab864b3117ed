#include "baselines/simplex.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace mswdro {
namespace {

// Michelot's method: the shift rises until the set above it stops shrinking.
void project(double total, Vector& x) {
  x.array() -= x.maxCoeff();
  double shift = -total;
  for (Index previous = x.size() + 1;;) {
    double sum = 0.0;
    Index count = 0;
    for (Index e = 0; e < x.size(); ++e) {
      if (x(e) > shift) {
        sum += x(e);
        ++count;
      }
    }
    if (count >= previous || count == 0) {
      break;
    }
    previous = count;
    shift = (sum - total) / static_cast<double>(count);
  }
  x = (x.array() - shift).max(0.0);
}

}  // namespace

SolverStatus minimise_on_simplex(const SmoothFunction& function,
                                 const SolverOptions& options, Runtime& runtime,
                                 Vector& weights) {
  const double total = weights.sum();
  Vector gradient, direction, trial, next;
  SolverStatus status;
  status.objective = function(weights, gradient);
  std::array<double, 10> recent{};
  recent.fill(status.objective);
  double step = 1.0;
  for (;; ++status.iterations) {
    runtime.checkpoint();
    const double level = weights.dot(gradient) / total;
    status.kkt = std::max(level - gradient.minCoeff(), 0.0) /
                 std::max(gradient.cwiseAbs().mean(), 1e-300);
    status.converged = status.kkt <= options.tolerance;
    if (status.converged || status.iterations >= options.max_iterations) {
      return status;
    }
    direction = weights - step * gradient;
    project(total, direction);
    direction -= weights;
    const double slope = gradient.dot(direction);
    const double bar = *std::max_element(recent.begin(), recent.end()) +
                       1e-14 * std::abs(status.objective);
    double length = 1.0;
    for (int halvings = 0;; ++halvings, length /= 2.0) {
      if (halvings == 60) {
        return status;
      }
      trial = weights + length * direction;
      const double value = function(trial, next);
      if (value <= bar + 1e-4 * length * slope) {
        status.objective = value;
        break;
      }
    }
    const double curvature = direction.dot(next - gradient);
    step = curvature > 0.0 ? length * direction.squaredNorm() / curvature : 1e6;
    step = std::clamp(step, 1e-12, 1e6);
    weights.swap(trial);
    gradient.swap(next);
    recent[status.iterations % recent.size()] = status.objective;
  }
}

}  // namespace mswdro
