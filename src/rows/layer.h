// What lies between a site's table and the Gaussian residuals whose precision
// matrix is its graph. Each layer is a Gibbs step: given that matrix, it
// redraws something that was not observed (Tanner and Wong, 1987).
#ifndef MSWDRO_ROWS_LAYER_H_
#define MSWDRO_ROWS_LAYER_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/draws.h"

namespace mswdro {

using Array = Eigen::ArrayXd;

// One site, as a sampler sees it.
struct SiteData {
  Matrix covariance;
  double freedom = 0.0;  // the independent rows that it is worth
  // Each of the following is empty where it does not apply.
  Matrix rows;                         // centred, with a value in every gap
  std::vector<std::vector<int>> gaps;  // for each node, the rows that lack it
  Vector level;                        // the direction of a lost common level
  // For each candidate edge: one, or zero if the site lacks either node.
  Array informed;
};

// What one chain's layers have made of a site.
struct Rows {
  Matrix residuals;   // empty if no layer needs single rows
  Matrix covariance;  // of the residuals; empty until a layer changes it
};

class RowLayer {
 public:
  virtual ~RowLayer() = default;
  virtual void redraw(const Matrix& precision, Draws& draws, Rows& rows) = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_LAYER_H_
