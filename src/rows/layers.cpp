#include "rows/layers.h"

#include "linalg/dense.h"
#include "rows/cells.h"
#include "rows/level.h"

namespace mswdro {

RowLayers::RowLayers(const SiteData& site, const Draws& draws)
    : site_(&site), draws_(draws), rows_{site.rows, {}} {
  if (!site.gaps.empty()) {
    layers_.push_back(std::make_unique<Cells>(site));
  }
  if (site.level.size() > 0) {
    layers_.push_back(std::make_unique<Level>(site));
  }
}

// Many rows cost more than a sweep, and their draws average out.
bool RowLayers::due(int sweep) const {
  return sweep > 0 && !layers_.empty() &&
         (rows_.residuals.size() < 20000 || sweep % 2 == 0);
}

void RowLayers::redraw(const Matrix& precision) {
  for (const std::unique_ptr<RowLayer>& layer : layers_) {
    layer->redraw(precision, draws_, rows_);
  }
  if (rows_.residuals.size() > 0) {
    gram(rows_.residuals, kTransposed, rows_.covariance);
    rows_.covariance /= static_cast<double>(rows_.residuals.rows() - 1);
  }
}

}  // namespace mswdro
