#include "rows/layers.h"

#include <algorithm>

#include "linalg/dense.h"
#include "rows/cells.h"
#include "rows/effects.h"
#include "rows/level.h"

namespace mswdro {

namespace {

// From single residuals to their covariance.
class Scatter final : public RowLayer {
 public:
  explicit Scatter(const SiteData& site)
      : latent_(site.latent), divisor_(site.divisor()) {}

  void redraw(const Matrix& /*precision*/, Draws& /*draws*/,
              Rows& rows) override {
    gram(rows.residuals, kPlain, rows.covariance);
    rows.covariance /= divisor_;
    if (latent_) {
      // Intervals hardly fix a latent variable's scale, which would drift.
      const Vector scale = (rows.values.rowwise().squaredNorm() /
                            static_cast<double>(rows.values.cols() - 1))
                               .array()
                               .rsqrt();
      rows.covariance =
          scale.asDiagonal() * rows.covariance * scale.asDiagonal();
    }
  }

 private:
  bool latent_;
  double divisor_;
};

}  // namespace

RowLayers::RowLayers(const SiteData& site, const Draws& draws)
    : site_(&site), draws_(draws) {
  rows.values = rows.residuals = site.rows;
  if (site.lower.size() > 0) {
    layers_.push_back(std::make_unique<Cells>(site));
  }
  if (site.predictors() > 0) {
    layers_.push_back(std::make_unique<Effects>(site, rows));
  }
  if (layers_.empty()) {
    rows = {};
  } else {
    layers_.push_back(std::make_unique<Scatter>(site));
  }
  if (site.level.size() > 0) {
    level_ = std::make_unique<Level>(site);
  }
}

// Many rows cost more than a sweep, and their draws average out.
bool RowLayers::due(int sweep) const {
  return sweep > 0 && (level_ || !layers_.empty()) &&
         sweep % std::min<Index>(1 + rows.residuals.size() / 6000, 3) == 0;
}

void RowLayers::redraw(const Matrix& precision) {
  // The level is drawn last, so it is integrated out of the others' K.
  Matrix marginal;
  if (level_ && !layers_.empty()) {
    const LevelLaw law(precision, site_->level);
    marginal = precision - law.slope * law.slope.transpose() / law.variance;
  }
  for (const std::unique_ptr<RowLayer>& layer : layers_) {
    layer->redraw(level_ ? marginal : precision, draws_, rows);
  }
  if (level_) {
    level_->redraw(precision, draws_, rows);
  }
}

}  // namespace mswdro
