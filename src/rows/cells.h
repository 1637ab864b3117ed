#ifndef MSWDRO_ROWS_CELLS_H_
#define MSWDRO_ROWS_CELLS_H_

#include "rows/layer.h"

namespace mswdro {

// The cells that a site did not observe, each given the rest of its row.
class Cells final : public RowLayer {
 public:
  explicit Cells(const SiteData& site) : site_(&site) {}
  void redraw(const Matrix& precision, Draws& draws, Rows& rows) override;

 private:
  const SiteData* site_;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_CELLS_H_
