#include "sampling/imputer.h"

#include <cmath>
#include <cstddef>

#include "linalg/dense.h"
#include "linalg/factor.h"
#include "signed/level.h"

namespace mswdro {

Imputer::Imputer(const SiteData& site) : site_(&site), rows_(site.rows) {
  if (site.level.size() > 0) {
    factor_ = psd_factor(site.covariance, Space::kFull);
  }
}

// Many rows cost more than a sweep, and their gaps average out.
bool Imputer::due(int sweep) const {
  if (rows_.size() > 0) {
    return rows_.size() < 20000 || sweep % 2 == 0;
  }
  return factor_.size() > 0;
}

void Imputer::redraw(const Matrix& precision, Draws& draws) {
  if (rows_.size() > 0) {
    redraw_gaps(precision, draws);
  } else {
    redraw_level(precision, draws);
  }
}

void Imputer::redraw_gaps(const Matrix& precision, Draws& draws) {
  Vector pull;
  for (Index j = 0; j < rows_.cols(); ++j) {
    const std::vector<int>& gaps = site_->gaps[j];
    pull.setZero(static_cast<Index>(gaps.size()));
    for (Index k = 0; k < rows_.cols(); ++k) {
      if (k != j && precision(k, j) != 0.0) {
        for (Index g = 0; g < pull.size(); ++g) {
          pull(g) -= precision(k, j) * rows_(gaps[g], k);
        }
      }
    }
    const double deviation = 1.0 / std::sqrt(precision(j, j));
    for (Index g = 0; g < pull.size(); ++g) {
      rows_(gaps[g], j) = deviation * (deviation * pull(g) + draws.normal());
    }
  }
  gram(rows_, kTransposed, covariance_);
  covariance_ /= static_cast<double>(rows_.rows() - 1);
}

// The level's noise e meets the rows Y only through Y' e and e' e. With
// Y' Y = n F F', the first is sqrt(n) F z for a standard normal z.
void Imputer::redraw_level(const Matrix& precision, Draws& draws) {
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
  const Vector cross = site_->covariance * law.slope;
  covariance_ =
      add_level(site_->covariance, site_->level, cross + noise,
                law.slope.dot(cross + 2.0 * noise) + law.variance * square / n);
}

}  // namespace mswdro
