#include "rows/cells.h"

#include <cmath>

namespace mswdro {

void Cells::redraw(const Matrix& precision, Draws& draws, Rows& rows) {
  Vector pull;
  for (Index j = 0; j < rows.residuals.cols(); ++j) {
    const std::vector<int>& gaps = site_->gaps[j];
    pull.setZero(static_cast<Index>(gaps.size()));
    for (Index k = 0; k < rows.residuals.cols(); ++k) {
      if (k != j && precision(k, j) != 0.0) {
        for (Index g = 0; g < pull.size(); ++g) {
          pull(g) -= precision(k, j) * rows.residuals(gaps[g], k);
        }
      }
    }
    const double deviation = 1.0 / std::sqrt(precision(j, j));
    for (Index g = 0; g < pull.size(); ++g) {
      rows.residuals(gaps[g], j) =
          deviation * (deviation * pull(g) + draws.normal());
    }
  }
}

}  // namespace mswdro
