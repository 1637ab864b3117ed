#include "rows/level.h"

#include <algorithm>
#include <cmath>

#include "linalg/factor.h"

namespace mswdro {
namespace {

// The second moment of y + t b, from `moment` of y, `cross` of y with t, and
// `square` of t.
Matrix add_level(const Matrix& moment, const Vector& direction,
                 const Vector& cross, double square) {
  const Vector half = cross + 0.5 * square * direction;
  Matrix result = moment;
  for (Index j = 0; j < result.cols(); ++j) {
    result.col(j) += half(j) * direction + direction(j) * half;
  }
  return result;
}

}  // namespace

LevelLaw::LevelLaw(const Matrix& precision, const Vector& direction)
    : slope(precision * direction), variance(1.0 / slope.dot(direction)) {
  slope *= -variance;
}

Matrix LevelLaw::expect(const Matrix& moment, const Vector& direction) const {
  const Vector cross = moment * slope;
  return add_level(moment, direction, cross, cross.dot(slope) + variance);
}

Level::Level(const SiteData& site)
    : site_(&site), factor_(psd_factor(site.covariance, Space::kFull)) {}

// The level's noise e meets the rows Y only through Y' e and e' e. With
// Y' Y = n F F', the first is sqrt(n) F z for a standard normal z.
void Level::redraw(const Matrix& precision, Draws& draws, Rows& rows) {
  const bool changed = rows.residuals.size() > 0;
  const Matrix& moment = changed ? rows.covariance : site_->covariance;
  if (changed) {
    factor_ = psd_factor(moment, Space::kFull);
  }
  const LevelLaw law(precision, site_->level);
  const double n = site_->freedom;
  Vector noise = Vector::Zero(factor_.rows());
  double square = 0.0;
  for (Index k = 0; k < factor_.cols(); ++k) {
    const double z = draws.normal();
    noise += z * std::sqrt(law.variance / n) * factor_.col(k);
    square += z * z;
  }
  const double left = n - static_cast<double>(factor_.cols());
  square += left >= 2.0 ? 2.0 * draws.gamma(left / 2.0) : std::max(left, 0.0);
  const Vector cross = moment * law.slope;
  rows.covariance =
      add_level(moment, site_->level, cross + noise,
                law.slope.dot(cross + 2.0 * noise) + law.variance * square / n);
}

}  // namespace mswdro
