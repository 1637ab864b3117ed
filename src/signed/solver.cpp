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
// More rounds give a better step, at a linear solve for each.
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

double rounding(Index nodes, double value) {
  return 1e-13 * (std::abs(value) + static_cast<double>(nodes));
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
  hessian_.reset(objective_, precision, working_);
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

void SignedSolver::stay_in_orthant() {
  const Vector& position = hessian_.position();
  step_ = (sign_.cwiseProduct(position + step_).array() < 0.0)
              .select(-position, step_);
}

void SignedSolver::newton_step(double reduction) {
  const Vector& position = hessian_.position();
  const Vector& curvature = hessian_.diagonal();
  step_.setZero(position.size());
  residual_ = -gradient_;
  free_ = (sign_.cwiseProduct(position.cwiseProduct(curvature) - gradient_)
               .array() >= 0.0)
              .cast<double>();
  for (int round = 0; round < kActiveSetRounds; ++round) {
    move_ = (free_.array() - 1.0) * (position + step_).array();
    if (!move_.isZero(0.0)) {
      hessian_.apply(move_, image_);
      // Not step += move, whose rounding would leave an entry beside zero.
      step_ = (free_.array() == 1.0).select(step_, -position);
      residual_ -= image_;
    }
    hessian_.solve(free_, round == 0 ? reduction : 0.3, step_, residual_);
    double infeasible = 0.0;
    for (Index k = 0; k < position.size(); ++k) {
      const double beyond = std::min(0.0, sign_(k) * (position(k) + step_(k)));
      infeasible += curvature(k) * beyond * beyond;
      const bool release = free_(k) == 0.0 && sign_(k) * residual_(k) > 0.0;
      free_(k) = release || (free_(k) == 1.0 && beyond == 0.0) ? 1.0 : 0.0;
    }
    // Cutting the step back to the orthant must cost little of its gain.
    if (infeasible <= -0.003 * hessian_.dot(gradient_, step_)) {
      break;
    }
  }
  stay_in_orthant();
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
    if (trial_value <= value + 1e-4 * length * descent + rounding(n, value)) {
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
    choose_working_set(problem, precision);
    // A rough step misses the flat directions, in which the precision diverges.
    newton_step(singular ? 1e-5 : std::clamp(2.0 * status.kkt, 1e-3, 0.3));
    settled = penalised || hessian_.dot(gradient_, step_) > -0.01;
    const double before = status.objective;
    if (!line_search(problem, precision, status.objective)) {
      // A scaled and projected gradient step always descends.
      step_ = -gradient_.cwiseQuotient(hessian_.diagonal());
      stay_in_orthant();
      stalled = !line_search(problem, precision, status.objective);
    }
    if (stalled) {
      objective_.evaluate(problem, precision);
    }
    idle +=
        before - status.objective < rounding(precision.rows(), before) ? 1 : 0;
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
  hessian_.reset(objective_, precision, working_);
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
