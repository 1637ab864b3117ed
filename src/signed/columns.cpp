#include "signed/columns.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// Bounds one regression's work; the next sweep goes on from where it stops.
constexpr int kMaxRounds = 20;
// So many nodes may enter a regression at once, or as many as it has. More
// would save rounds, and bring in nodes that soon leave again.
constexpr std::size_t kEntrants = 8;

}  // namespace

void ColumnSolver::reset(const SignedProblem& problem,
                         const Matrix& precision) {
  problem_ = &problem;
  const Index n = problem.graph->nodes;
  const Vector variances = problem.covariance.diagonal();
  allowed_.setConstant(n, n, false);
  double largest = problem.rho;
  for (const auto [low, high] : problem.graph->edges) {
    allowed_(low, high) = allowed_(high, low) = true;
    largest = std::max(largest, std::abs(problem.covariance(high, low)));
  }
  if (precision.rows() == n) {
    diagonal_ = precision.diagonal();
    coefficients_ = precision * (-diagonal_.cwiseInverse()).asDiagonal();
    coefficients_.diagonal().setZero();
    ridge_ = problem.epsilon / precision.norm();
  } else {
    diagonal_ = (variances.array() +
                 problem.epsilon / std::sqrt(static_cast<double>(n)))
                    .inverse();
    coefficients_.setZero(n, n);
    ridge_ = problem.epsilon / diagonal_.norm();
  }
  // Within rho of S, and positive definite even if S is singular.
  covariance_ = (1.0 - problem.rho / largest) * problem.covariance;
  covariance_.diagonal() = variances + ridge_ * diagonal_;
  // At a tiny rho, a small step no longer means a small error.
  margin_ = problem.rho / std::sqrt(covariance_.diagonal().maxCoeff()) *
            std::min(1.0, 100.0 * problem.rho / largest);
  gram_.resize(n, n);
  beta_.resize(n);
  slack_.resize(n);
}

// Returns the largest change of a gradient. slack_ is s - gram_ beta_.
double ColumnSolver::coordinate_pass() {
  const auto size = static_cast<Index>(support_.size());
  double change = 0.0;
  for (Index a = 0; a < size; ++a) {
    const double pull = slack_(a) + gram_(a, a) * beta_(a);
    const double excess = std::max(std::abs(pull) - problem_->rho, 0.0);
    const double value = std::copysign(excess, pull) / gram_(a, a);
    if (value != beta_(a)) {
      slack_.head(size) -= (value - beta_(a)) * gram_.col(a).head(size);
      change =
          std::max(change, std::abs(value - beta_(a)) * std::sqrt(gram_(a, a)));
      beta_(a) = value;
    }
  }
  return change;
}

// Towards the optimum with the present signs, as far as they hold. Returns
// whether a coefficient reached zero on the way.
bool ColumnSolver::exact_step() {
  const auto size = static_cast<Index>(support_.size());
  used_.clear();
  for (Index a = 0; a < size; ++a) {
    if (beta_(a) != 0.0) {
      used_.push_back(a);
    }
  }
  const auto count = static_cast<Index>(used_.size());
  factor_.resize(count, count);
  step_.resize(count);
  for (Index b = 0; b < count; ++b) {
    for (Index a = b; a < count; ++a) {
      factor_(a, b) = gram_(used_[a], used_[b]);
    }
    step_(b) = slack_(used_[b]) - std::copysign(problem_->rho, beta_(used_[b]));
  }
  if (count == 0 || !cholesky(factor_)) {
    return false;
  }
  cholesky_solve(factor_, step_);
  double length = 1.0;
  Index blocking = -1;
  for (Index b = 0; b < count; ++b) {
    if (-step_(b) / beta_(used_[b]) * length > 1.0) {
      length = -beta_(used_[b]) / step_(b);
      blocking = used_[b];
    }
  }
  for (Index b = 0; b < count; ++b) {
    beta_(used_[b]) += length * step_(b);
    slack_.head(size) -= length * step_(b) * gram_.col(used_[b]).head(size);
  }
  if (blocking >= 0) {
    beta_(blocking) = 0.0;
  }
  return blocking >= 0;
}

// The lasso on the support, with `shift` added to the diagonal.
void ColumnSolver::regress(double shift, double tolerance) {
  const auto size = static_cast<Index>(support_.size());
  for (Index b = 0; b < size; ++b) {
    const double* const column = &covariance_(0, support_[b]);
    for (Index a = 0; a < size; ++a) {
      gram_(a, b) = column[support_[a]];
    }
    gram_(b, b) += shift;
  }
  for (int round = 0; round < kMaxRounds; ++round) {
    double previous = 0.0;
    for (int pass = 0;; ++pass) {
      const double change = coordinate_pass();
      if (change <= tolerance) {
        return;
      }
      // Passes that no longer halve the change are slower than a factor.
      if (pass > 1 && !(change < 0.5 * previous)) {
        break;
      }
      previous = change;
    }
    // A pass would only bring back the coefficient that blocked the step.
    while (exact_step()) {
    }
  }
}

double ColumnSolver::update_column(Index j, double tolerance) {
  const Index n = covariance_.rows();
  const auto s = problem_->covariance.col(j);
  auto beta = coefficients_.col(j);
  const double shift = ridge_ * diagonal_(j);
  const auto gather = [&] {
    support_.clear();
    fitted_.setZero(n);
    for (Index i = 0; i < n; ++i) {
      if (beta(i) != 0.0) {
        support_.push_back(i);
        fitted_ += beta(i) * covariance_.col(i);
      }
    }
  };
  const auto excess = [&](Index i) { return std::abs(s(i) - fitted_(i)); };
  gather();
  for (int round = 0; round < kMaxRounds; ++round) {
    const std::size_t used = support_.size();
    for (Index i = 0; i < n; ++i) {
      if (excess(i) > problem_->rho && beta(i) == 0.0 && allowed_(i, j)) {
        support_.push_back(i);
      }
    }
    if (support_.size() == used && (round > 0 || used == 0)) {
      break;
    }
    const std::size_t room = used + std::max(used, kEntrants);
    if (support_.size() > room) {
      // In a total order, so that every C++ library visits them alike.
      std::partial_sort(support_.begin() + static_cast<Index>(used),
                        support_.begin() + static_cast<Index>(room),
                        support_.end(), [&](Index a, Index b) {
                          return std::pair(excess(a), b) >
                                 std::pair(excess(b), a);
                        });
      support_.resize(room);
    }
    for (Index a = 0; a < static_cast<Index>(support_.size()); ++a) {
      const Index i = support_[a];
      beta_(a) = beta(i);
      slack_(a) = s(i) - fitted_(i) - shift * beta(i);
    }
    regress(shift,
            0.1 * std::min(tolerance / std::sqrt(diagonal_(j)), margin_));
    for (Index a = 0; a < static_cast<Index>(support_.size()); ++a) {
      beta(support_[a]) = beta_(a);
    }
    gather();
  }
  // K_jj solves 1 / K_jj = S_jj + ridge K_jj - beta' W beta.
  const double left = s(j) - beta.dot(fitted_);
  const double root = std::sqrt(left * left + 4.0 * ridge_);
  if (!(left + root > 0.0)) {
    return 1.0;
  }
  diagonal_(j) = 2.0 / (left + root);
  fitted_(j) = s(j) + ridge_ * diagonal_(j);
  const double change =
      diagonal_(j) *
      ((fitted_ - covariance_.col(j)).array().square() * diagonal_.array())
          .maxCoeff();
  covariance_.col(j) = fitted_;
  covariance_.row(j) = fitted_.transpose();
  return std::sqrt(change);
}

int ColumnSolver::solve(double tolerance, int max_sweeps, Runtime& runtime) {
  double change = 1.0;
  int sweeps = 0;
  while (change > tolerance && sweeps < max_sweeps) {
    // Early sweeps need not be much more exact than they are right.
    const double slack = std::max(tolerance, 0.1 * std::min(change, 1.0));
    change = 0.0;
    for (Index j = 0; j < covariance_.rows(); ++j) {
      runtime.checkpoint();
      change = std::max(change, update_column(j, slack));
    }
    if (ridge_ > 0.0) {
      const double norm = std::sqrt(
          ((coefficients_.colwise().squaredNorm().transpose().array() + 1.0) *
           diagonal_.array().square())
              .sum());
      ridge_ = problem_->epsilon / norm;
    }
    ++sweeps;
  }
  return sweeps;
}

void ColumnSolver::extract(Matrix& precision) const {
  precision.setZero(diagonal_.size(), diagonal_.size());
  precision.diagonal() = diagonal_;
  for (const auto [low, high] : problem_->graph->edges) {
    precision(high, low) = precision(low, high) =
        -0.5 * (coefficients_(high, low) * diagonal_(low) +
                coefficients_(low, high) * diagonal_(high));
  }
}

}  // namespace mswdro
