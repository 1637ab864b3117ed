// The cells that a site did not observe, or only as intervals.
//
// Each is a truncated Gaussian given the rest of its row, and given the later
// rows that it helps to predict (Hoff, 2007). A gap is the whole line.
#ifndef MSWDRO_ROWS_CELLS_H_
#define MSWDRO_ROWS_CELLS_H_

#include <vector>

#include "rows/layer.h"

namespace mswdro {

class Cells final : public RowLayer {
 public:
  explicit Cells(const SiteData& site);
  void redraw(const Matrix& precision, Draws& draws, Rows& rows) override;

 private:
  const SiteData* site_;
  std::vector<std::vector<int>> open_;  // for each node, the rows to draw
  Eigen::MatrixXi later_;  // for each lag, the modelled row so far on, or -1
};

// A standard normal between two bounds, which may be infinite.
double truncated_normal(double low, double high, Draws& draws);

}  // namespace mswdro

#endif  // MSWDRO_ROWS_CELLS_H_
