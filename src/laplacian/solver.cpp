#include "laplacian/solver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "laplacian/start.h"

namespace mswdro {
namespace {

// Each costs an inverse, and saves Newton steps on uneven degrees.
constexpr int kStartUpdates = 2;
// More rounds give a better step, at a linear solve for each.
constexpr int kActiveSetRounds = 8;
// More damping is safer on near-singular Hessians, and slows the last steps.
constexpr double kLeastCaution = 0.01;
// These two only decide how soon a solve at the limit of rounding gives up.
constexpr int kMaxHalvings = 40;
constexpr int kMaxIdleSteps = 30;

// The last steps gain less than this error of the objective.
double rounding(const Problem& problem, double value) {
  return 1e-13 * (std::abs(value) + static_cast<double>(problem.graph->nodes));
}

}  // namespace

// A few majorization steps w <- w R / d settle the degrees of a cold start,
// which Newton's method could only double once a step.
double NewtonSolver::start(const Problem& problem, Vector& weights) {
  if (weights.size() == problem.graph->size()) {
    const double value = objective_.evaluate(problem, weights);
    if (std::isfinite(value)) {
      // The best multiple of the warm start, if it is far from one.
      const double scale = static_cast<double>(problem.graph->nodes - 1) /
                           (value + objective_.log_det);
      if (std::abs(scale - 1.0) < 0.05) {
        return value;
      }
      weights *= scale;
      return objective_.evaluate(problem, weights);
    }
  }
  weights = starting_weights(problem);
  for (int round = 0;; ++round) {
    const double value = objective_.evaluate(problem, weights);
    if (!std::isfinite(value)) {
      throw std::range_error(
          "the variances of the nodes' differences span too many orders of "
          "magnitude for double precision");
    }
    if (round == kStartUpdates) {
      return value;
    }
    objective_.differentiate(problem, weights);
    weights.array() *= objective_.resistance.array() / objective_.slope.array();
  }
}

// The edges in use, and at most as many again of those that most want in.
void NewtonSolver::choose_working_set(const Vector& weights) {
  const Vector& gradient = objective_.gradient;
  const Vector& slope = objective_.slope;
  violations_.clear();
  std::size_t used = 0;
  for (Index e = 0; e < weights.size(); ++e) {
    if (weights(e) > 0.0) {
      ++used;
    } else if (gradient(e) < 0.0) {
      violations_.push_back(gradient(e) / slope(e));
    }
  }
  double cut = 0.0;
  if (violations_.size() > used) {
    const auto last = violations_.begin() + static_cast<Index>(used);
    std::nth_element(violations_.begin(), last, violations_.end());
    cut = *last;
  }
  working_.clear();
  for (Index e = 0; e < weights.size(); ++e) {
    if (weights(e) > 0.0 ||
        (gradient(e) < 0.0 && gradient(e) / slope(e) <= cut)) {
      position_(static_cast<Index>(working_.size())) = weights(e);
      gradient_(static_cast<Index>(working_.size())) = gradient(e);
      working_.push_back(e);
    }
  }
}

// Minimises the quadratic model over w + step >= 0 by a few rounds of the
// primal-dual active-set method. Returns the step's directional derivative.
double NewtonSolver::newton_step(double kkt) {
  const Index n = hessian_.size();
  const auto position = position_.head(n);
  auto step = step_.head(n);
  auto residual = residual_.head(n);
  auto free = free_.head(n);
  auto move = move_.head(n);
  step.setZero();
  residual = -gradient_.head(n);
  for (Index k = 0; k < n; ++k) {
    free(k) = position(k) * hessian_.diagonal(k) > gradient_(k) ? 1.0 : 0.0;
  }
  const double reduction = std::clamp(2.0 * kkt, 1e-3, 0.3);
  for (int round = 0; round < kActiveSetRounds; ++round) {
    move = (free.array() - 1.0) * (position + step).array();
    if (!move.isZero(0.0)) {
      hessian_.apply(move, image_.head(n));
      // Not step += move, whose rounding would leave a weight just above zero.
      step = (free.array() == 1.0).select(step, -position);
      residual -= image_.head(n);
    }
    hessian_.solve(free, round == 0 ? reduction : 0.3, step, residual);
    // Both measured in the model's norm.
    double infeasible = 0.0;
    double length = 0.0;
    for (Index k = 0; k < n; ++k) {
      const double below = std::min(0.0, position(k) + step(k));
      infeasible += hessian_.diagonal(k) * below * below;
      length += hessian_.diagonal(k) * step(k) * step(k);
      const bool release = free(k) == 0.0 && residual(k) > 0.0;
      free(k) = release || (free(k) == 1.0 && below == 0.0) ? 1.0 : 0.0;
    }
    if (infeasible <= 0.003 * length) {
      break;
    }
  }
  step = step.cwiseMax(-position);
  return gradient_.head(n).dot(step);
}

// A scaled and projected gradient step, which always descends.
double NewtonSolver::gradient_step() {
  const Index n = hessian_.size();
  for (Index k = 0; k < n; ++k) {
    step_(k) = std::max(-gradient_(k) / hessian_.diagonal(k), -position_(k));
  }
  return gradient_.head(n).dot(step_.head(n));
}

// Returns the length of the step taken, or zero.
double NewtonSolver::line_search(const Problem& problem, double descent,
                                 Vector& weights, double& value) {
  if (!(descent < 0.0)) {
    return 0.0;
  }
  const double noise = rounding(problem, value);
  trial_ = weights;
  double length = 1.0;
  for (int halving = 0; halving < kMaxHalvings; ++halving) {
    for (Index k = 0; k < hessian_.size(); ++k) {
      trial_(working_[k]) = position_(k) + length * step_(k);
    }
    const double trial_value = objective_.evaluate(problem, trial_);
    if (trial_value <= value + 1e-4 * length * descent + noise) {
      weights.swap(trial_);
      value = trial_value;
      return length;
    }
    length *= 0.5;
  }
  return 0.0;
}

SolverStatus NewtonSolver::solve(const Problem& problem,
                                 const SolverOptions& options, Runtime& runtime,
                                 Vector& weights,
                                 const std::function<bool(int)>& gives_up) {
  for (Vector* v :
       {&position_, &gradient_, &step_, &residual_, &free_, &move_, &image_}) {
    v->resize(problem.graph->size());
  }
  SolverStatus status;
  status.objective = start(problem, weights);
  bool stalled = false;
  int idle = 0;
  // Edges from a loud node to quiet ones are nearly interchangeable, and the
  // Hessian nearly singular. Damping that fades with the residual tames that.
  double caution = kLeastCaution;
  while (true) {
    runtime.checkpoint();
    status.kkt = objective_.differentiate(problem, weights);
    status.converged = status.kkt <= options.tolerance;
    if (status.converged || stalled ||
        status.iterations >= options.max_iterations ||
        (gives_up && gives_up(status.iterations))) {
      return status;
    }
    ++status.iterations;
    choose_working_set(weights);
    hessian_.reset(problem, objective_, weights, working_,
                   std::min(1.0, caution * std::min(1.0, status.kkt)));
    const double before = status.objective;
    const double length = line_search(problem, newton_step(status.kkt), weights,
                                      status.objective);
    caution = length == 1.0 ? std::max(kLeastCaution, caution / 4.0)
                            : std::min(1e8, caution * 8.0);
    stalled = length == 0.0 && line_search(problem, gradient_step(), weights,
                                           status.objective) == 0.0;
    if (stalled) {
      objective_.evaluate(problem, weights);
    }
    idle += before - status.objective < rounding(problem, before) ? 1 : 0;
    stalled = stalled || idle == kMaxIdleSteps;
  }
}

void NewtonSolver::backpropagate(const Problem& problem, const Vector& weights,
                                 double tolerance, Vector& gradient) {
  working_.clear();
  for (Index e = 0; e < weights.size(); ++e) {
    if (weights(e) > 0.0) {
      residual_(static_cast<Index>(working_.size())) = -gradient(e);
      working_.push_back(e);
    }
  }
  hessian_.reset(problem, objective_, weights, working_, 1e-6);
  const Index n = hessian_.size();
  step_.head(n).setZero();
  free_.head(n).setOnes();
  hessian_.solve(free_.head(n), tolerance, step_.head(n), residual_.head(n));
  gradient.setZero();
  for (Index k = 0; k < n; ++k) {
    gradient(working_[k]) = step_(k);
  }
}

}  // namespace mswdro
