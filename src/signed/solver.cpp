#include "signed/solver.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "linalg/dense.h"
#include "linalg/factor.h"

namespace mswdro {
namespace {

// Sweeps converge slowly at a tiny rho, where Newton's method does better.
constexpr int kMaxSweeps = 100;
// How often they are tightened for a definite matrix, and then for the KKT
// residual. More attempts only delay Newton's method where rounding stalls
// them.
constexpr int kSweepAttempts = 5;
// More rounds give a better step, at an iterative solve for each.
constexpr int kActiveSetRounds = 8;
// These two only decide how soon a solve at the limit of rounding gives up.
constexpr int kMaxHalvings = 40;
constexpr int kMaxIdleSteps = 30;
// A node that the others predict to one part in this many of its variance is
// determined by them, as far as double precision can tell.
constexpr double kDetermined = 1e11;
// Newton's method squares the condition number, and stalls long before that.
// Beyond this, a singular covariance is enough to show where it is heading.
constexpr double kDiverging = 1e7;

// Of the objective. The terms of tr(S K) can be far larger than their sum.
double rounding(const SignedProblem& problem, const Matrix& precision,
                double value) {
  return 1e-13 * (std::abs(value) + static_cast<double>(precision.rows())) +
         1e-15 * problem.covariance.cwiseProduct(precision).cwiseAbs().sum();
}

}  // namespace

double SignedSolver::sweep(const SignedProblem& problem, Runtime& runtime,
                           Matrix& precision) {
  columns_.solve(sweep_tolerance_, kMaxSweeps, runtime);
  columns_.extract(precision);
  return objective_.evaluate(problem, precision);
}

double SignedSolver::start(const SignedProblem& problem, double tolerance,
                           Runtime& runtime, Matrix& precision) {
  const Index n = problem.graph->nodes;
  if (problem.rho > 0.0) {
    columns_.reset(problem, precision);
    sweep_tolerance_ = tolerance;
    for (int attempt = 0; attempt < kSweepAttempts; ++attempt) {
      const double value = sweep(problem, runtime, precision);
      if (std::isfinite(value)) {
        return value;
      }
      sweep_tolerance_ *= 0.1;
    }
  } else if (problem.epsilon == 0.0 &&
             problem.graph->size() == n * (n - 1) / 2) {
    precision = problem.covariance;
    if (cholesky(precision)) {
      invert_cholesky(precision, trial_);
    }
  }
  if (precision.rows() == n) {
    const double value = objective_.evaluate(problem, precision);
    if (std::isfinite(value)) {
      return value;
    }
  }
  precision = (problem.covariance.diagonal().array() +
               problem.epsilon / std::sqrt(static_cast<double>(n)))
                  .inverse()
                  .matrix()
                  .asDiagonal();
  return objective_.evaluate(problem, precision);
}

// The edges in use, and about as many again of those that most want in. Without
// an l1 term, every candidate.
void SignedSolver::choose_working_set(const SignedProblem& problem,
                                      const Matrix& precision) {
  const Index n = precision.rows();
  const auto violation = [&](Edge edge) {
    return (std::abs(
                objective_.gradient(problem, precision, edge.high, edge.low)) -
            problem.rho) *
           objective_.scale(edge.low) * objective_.scale(edge.high);
  };
  violations_.clear();
  Index used = 0;
  for (const Edge edge : problem.graph->edges) {
    if (precision(edge.high, edge.low) != 0.0) {
      ++used;
    } else if (violation(edge) > 0.0) {
      violations_.push_back(violation(edge));
    }
  }
  const Index room = std::max(used, 2 * n);
  double cut = 0.0;
  if (static_cast<Index>(violations_.size()) > room) {
    std::nth_element(violations_.begin(), violations_.begin() + room,
                     violations_.end(), std::greater<>());
    cut = violations_[room];
  }
  working_.clear();
  for (const Edge edge : problem.graph->edges) {
    if (problem.rho == 0.0 || precision(edge.high, edge.low) != 0.0 ||
        (violation(edge) > 0.0 && violation(edge) >= cut)) {
      working_.push_back(edge);
    }
  }
  hessian_.reset(objective_, precision, working_, problem.rho > 0.0);
  sign_.setZero(hessian_.position().size());
  gradient_.resize(sign_.size());
  for (Index i = 0; i < n; ++i) {
    gradient_(i) = objective_.gradient(problem, precision, i, i);
  }
  Index k = n;
  for (const auto [low, high] : working_) {
    const double g = objective_.gradient(problem, precision, high, low);
    const double value = precision(high, low);
    if (problem.rho > 0.0) {
      sign_(k) = std::copysign(1.0, value != 0.0 ? value : -g);
    }
    gradient_(k) = g + problem.rho * sign_(k);
    ++k;
  }
}

// `step`, with the entries that would change their signs stopped at zero.
Vector SignedSolver::in_orthant(const Vector& step) const {
  const Vector& position = hessian_.position();
  return (sign_.cwiseProduct(position + step).array() < 0.0)
      .select(-position, step);
}

// Every round lowers the model. It solves on the free entries, and then either
// stops all that leave the orthant at zero, or goes only as far as the first.
// Among nearly collinear nodes, only the second gains anything.
void SignedSolver::newton_step(double reduction) {
  const Vector& position = hessian_.position();
  const Index size = position.size();
  step_.setZero(size);
  residual_ = -gradient_;
  free_.setOnes(size);
  const bool exact = hessian_.factors();
  for (int round = 0; round < (exact ? size : kActiveSetRounds); ++round) {
    move_.setZero(size);
    left_ = residual_;
    hessian_.solve(free_, round == 0 ? reduction : 0.3, move_, left_);
    const auto leaves = sign_.cwiseProduct(move_).array() < 0.0;
    const Vector room =
        leaves.select((position + step_).cwiseQuotient(move_).cwiseAbs(), 2.0);
    const double length = std::min(room.minCoeff(), 1.0);
    const double gain = hessian_.dot(residual_, move_) / 2.0;
    if (length < 1.0) {
      const Vector cut = in_orthant(step_ + move_);
      hessian_.apply(cut - step_, image_);
      const double kept = hessian_.dot(cut - step_, residual_ - image_ / 2.0);
      if (kept > length * (2.0 - length) * gain) {
        step_ = cut;
        residual_ -= image_;
        free_ = (room.array() < 1.0).select(0.0, free_);
        if (kept > 0.99 * gain) {
          return;
        }
        continue;
      }
    }
    // Not step += move, whose rounding would leave an entry beside zero.
    const auto stops = room.array() <= length;
    step_ = in_orthant(stops.select(-position, step_ + length * move_));
    residual_ += length * (left_ - residual_);
    free_ = stops.select(0.0, free_);
    if (length == 1.0) {
      const auto enters =
          free_.array() == 0.0 && sign_.cwiseProduct(residual_).array() > 0.0;
      if (!enters.any() || gain < -1e-6 * hessian_.dot(gradient_, step_)) {
        return;
      }
      free_ = enters.select(1.0, free_);
    }
  }
}

void SignedSolver::scatter(const Vector& values, Matrix& out) const {
  Index k = out.rows();
  out.diagonal() = values.head(k);
  for (const auto [low, high] : working_) {
    out(high, low) = out(low, high) = values(k++);
  }
}

bool SignedSolver::line_search(const SignedProblem& problem, Matrix& precision,
                               double& value) {
  const double descent = hessian_.dot(gradient_, step_);
  const Index n = precision.rows();
  trial_.setZero(n, n);
  double length = 1.0;
  for (int halving = 0; descent < 0.0 && halving < kMaxHalvings; ++halving) {
    scatter(hessian_.position() + length * step_, trial_);
    const double trial_value = objective_.evaluate(problem, trial_);
    if (trial_value <= value + 1e-4 * length * descent + noise_) {
      precision.swap(trial_);
      value = trial_value;
      return true;
    }
    length *= 0.5;
  }
  return false;
}

SignedStatus SignedSolver::solve(const SignedProblem& problem,
                                 const SolverOptions& options, Runtime& runtime,
                                 Matrix& precision) {
  SignedStatus status;
  status.unbounded = unbounded_node(problem);
  if (status.unbounded >= 0) {
    return status;
  }
  const bool penalised = problem.rho + problem.epsilon > 0.0;
  const bool singular =
      !penalised && psd_factor(problem.covariance, Space::kFull).cols() <
                        problem.graph->nodes;
  status.objective = start(problem, options.tolerance, runtime, precision);
  bool stalled = false;
  int idle = 0;
  // Without a penalty the residual can vanish on the way to infinity. By
  // self-concordance, only a small Newton step shows that a minimum exists.
  bool settled = penalised;
  while (true) {
    runtime.checkpoint();
    status.kkt = objective_.differentiate(problem, precision);
    Index node = 0;
    const double inflation = precision.diagonal()
                                 .cwiseProduct(problem.covariance.diagonal())
                                 .maxCoeff(&node);
    if (!penalised && (inflation > kDetermined ||
                       (inflation > kDiverging && !settled && singular))) {
      status.unbounded = node;
      return status;
    }
    status.converged = status.kkt <= options.tolerance && settled;
    if (status.converged || stalled ||
        status.iterations >= options.max_iterations) {
      return status;
    }
    ++status.iterations;
    // Until the signs have settled, sweeps do better than Newton's method.
    if (problem.rho > 0.0 && status.iterations <= kSweepAttempts) {
      sweep_tolerance_ *=
          std::clamp(0.5 * options.tolerance / status.kkt, 0.01, 0.3);
      const double value = sweep(problem, runtime, trial_);
      if (std::isfinite(value)) {
        precision.swap(trial_);
      }
      status.objective = std::isfinite(value)
                             ? value
                             : objective_.evaluate(problem, precision);
      continue;
    }
    noise_ = rounding(problem, precision, status.objective);
    choose_working_set(problem, precision);
    // A rough step misses the flat directions, in which the precision diverges.
    newton_step(singular ? 1e-5 : std::clamp(2.0 * status.kkt, 1e-3, 0.3));
    settled = penalised || hessian_.dot(gradient_, step_) > -0.01;
    const double before = status.objective;
    if (!line_search(problem, precision, status.objective)) {
      // A scaled and projected gradient step always descends.
      step_ = in_orthant(-gradient_.cwiseQuotient(hessian_.diagonal()));
      stalled = !line_search(problem, precision, status.objective);
    }
    if (stalled) {
      objective_.evaluate(problem, precision);
    }
    idle += before - status.objective < noise_ ? 1 : 0;
    stalled = stalled || idle == kMaxIdleSteps;
  }
}

bool SignedSolver::approximate(const SignedProblem& problem,
                               const SolverOptions& options, Runtime& runtime,
                               Matrix& precision) {
  if (problem.rho == 0.0) {
    return solve(problem, options, runtime, precision).unbounded < 0;
  }
  return std::isfinite(start(problem, options.tolerance, runtime, precision));
}

void SignedSolver::backpropagate(const SignedProblem& problem,
                                 Matrix& precision, const Matrix& test,
                                 double tolerance, Matrix& gradient) {
  objective_.evaluate(problem, precision);
  objective_.differentiate(problem, precision);
  gradient = test - objective_.inverse;
  working_.clear();
  for (const Edge edge : problem.graph->edges) {
    if (precision(edge.high, edge.low) != 0.0) {
      working_.push_back(edge);
    }
  }
  hessian_.reset(objective_, precision, working_, false);
  Index k = precision.rows();
  residual_.resize(hessian_.position().size());
  residual_.head(k) = -gradient.diagonal();
  for (const auto [low, high] : working_) {
    residual_(k++) = -gradient(high, low);
  }
  step_.setZero(k);
  free_.setOnes(k);
  hessian_.solve(free_, tolerance, step_, residual_);
  gradient.setZero();
  scatter(step_, gradient);
}

}  // namespace mswdro
