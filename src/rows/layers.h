#ifndef MSWDRO_ROWS_LAYERS_H_
#define MSWDRO_ROWS_LAYERS_H_

#include <memory>
#include <vector>

#include "rows/layer.h"

namespace mswdro {

// The layers that a site needs, for one chain.
class RowLayers {
 public:
  // `site` must outlive this.
  RowLayers(const SiteData& site, const Draws& draws);
  RowLayers(RowLayers&&) = default;

  // Is there anything to draw in this sweep?
  bool due(int sweep) const;

  void redraw(const Matrix& precision);

  // All that a model's chain sees of the site.
  const Matrix& covariance() const {
    return rows.covariance.size() > 0 ? rows.covariance : site_->covariance;
  }

  Rows rows;

 private:
  const SiteData* site_;
  Draws draws_;
  std::vector<std::unique_ptr<RowLayer>> layers_;
  std::unique_ptr<RowLayer> level_;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_LAYERS_H_
