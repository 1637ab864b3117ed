#include "laplacian/trust.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// However sure the sources are, the target starts with this chance of having
// drawn a pair afresh.
constexpr double kDeparture = 0.02;
// Of the coefficients' priors. Higher ones steady a small target, and make a
// large one slower to overrule its sources.
constexpr double kInterceptPrecision = 1.0;
constexpr double kSharedPrecision = 6.0;
constexpr double kSourcePrecision = 1.0;

// Few rows can hardly tell many faint edges from fewer strong ones, and to
// assume the first is the bolder. So edges that they do not hold up decay: by
// this share, and as if so many more pairs had none.
constexpr double kDecay = 0.007;
constexpr double kPriorAbsent = 2.5;

double logit(double p) { return std::log(p / (1.0 - p)); }

}  // namespace

Trust::Trust(Index pairs, double density)
    : features_(Matrix::Ones(pairs, 1)),
      centre_(Vector::Constant(1, logit(density))),
      precision_(Vector::Constant(1, kInterceptPrecision)),
      coefficients_(centre_) {
  predict();
}

Trust::Trust(const Array& shared, const Matrix& sources)
    : features_(shared.size(), 2 + sources.cols()),
      centre_(Vector::Zero(features_.cols())),
      precision_(Vector::Constant(features_.cols(), kSourcePrecision)) {
  const double density =
      (shared.sum() + 0.5) / static_cast<double>(shared.size() + 1);
  const Array prior = (1.0 - kDeparture) * shared + kDeparture * density;
  features_.col(0).setOnes();
  features_.col(1) = (prior / (1.0 - prior)).log() - logit(density);
  features_.rightCols(sources.cols()) =
      sources.rowwise() - sources.colwise().mean();
  centre_.head(2) << logit(density), 1.0;
  precision_.head(2) << kInterceptPrecision, kSharedPrecision;
  coefficients_ = centre_;
  predict();
}

void Trust::predict() {
  odds_.setZero(features_.rows());
  for (Index k = 0; k < features_.cols(); ++k) {
    odds_ += coefficients_(k) * features_.col(k).array();
  }
  odds_ = odds_.min(15.0).max(-15.0).exp();
}

void Trust::learn(const Array& probability) {
  const auto pairs = static_cast<double>(probability.size());
  const double believed = (1.0 - kDecay) * pairs / (pairs + kPriorAbsent);
  const Vector residual = believed * probability - odds_ / (1.0 + odds_);
  const Array deviation = odds_.sqrt() / (1.0 + odds_);
  weighted_ = features_.array().colwise() * deviation;
  gram(weighted_, kTransposed, information_);
  information_.diagonal() += precision_;
  Vector step = precision_.cwiseProduct(centre_ - coefficients_);
  for (Index k = 0; k < features_.cols(); ++k) {
    step(k) += features_.col(k).dot(residual);
  }
  cholesky(information_);
  cholesky_solve(information_, step);
  // Newton's method overshoots where the prior is nearly certain.
  coefficients_ += step / std::max(1.0, 4.0 * step.cwiseAbs().maxCoeff());
  predict();
}

}  // namespace mswdro
