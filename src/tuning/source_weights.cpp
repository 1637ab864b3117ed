#include "tuning/source_weights.h"

#include <algorithm>
#include <cmath>

#include "linalg/softmax.h"

namespace mswdro {
namespace {

// A priori, two sources' weights differ by a factor of about four.
constexpr double kPriorVariance = 1.0;
// Each solves every fold, and the later ones gain little.
constexpr int kMaxEvaluations = 8;
// In logits: longer moves arrive sooner, and overshoot more often.
constexpr double kLongestMove = 1.5;
// In log-likelihood; a smaller gain is far inside the folds' noise.
constexpr double kNegligibleGain = 0.1;

}  // namespace

// Gradient descent with Barzilai-Borwein steps.
Vector choose_source_weights(Validation& validation, Candidate candidate,
                             double rows, double nodes) {
  const double first_loss = validation.loss(candidate, Scope::kTarget);
  const double evidence =
      0.5 * rows * nodes / std::max(1.0, validation.dispersion(rows));
  const auto evaluate = [&](const Vector& logits) {
    candidate.source_weights = softmax(logits);
    return evidence * validation.loss(candidate, Scope::kTarget) +
           logits.squaredNorm() / (2.0 * kPriorVariance);
  };
  const auto differentiate = [&](const Vector& logits) -> Vector {
    validation.keep_solutions();
    return evidence * softmax_adjoint(candidate.source_weights,
                                      validation.source_gradient(candidate)) +
           logits / kPriorVariance;
  };

  Vector logits = Vector::Zero(candidate.source_weights.size());
  double value = evidence * first_loss;
  Vector gradient = differentiate(logits);
  double rate = kPriorVariance;
  for (int i = 1; i < kMaxEvaluations; ++i) {
    rate = std::min(rate, kLongestMove / gradient.cwiseAbs().maxCoeff());
    if (!(rate * gradient.squaredNorm() > kNegligibleGain)) {
      break;
    }
    const Vector move = -rate * gradient;
    const double trial = evaluate(logits + move);
    if (!(trial < value)) {
      rate *= 0.3;
      continue;
    }
    logits += move;
    value = trial;
    const Vector previous = gradient;
    gradient = differentiate(logits);
    const double curvature = move.dot(gradient - previous);
    rate = curvature > 0.0 ? move.squaredNorm() / curvature : 2.0 * rate;
  }
  return softmax(logits);
}

}  // namespace mswdro
