// What lies between a site's table and the Gaussian residuals whose precision
// matrix is its graph. Each layer is a Gibbs step: given that matrix, it
// redraws something that was not observed (Tanner and Wong, 1987).
#ifndef MSWDRO_ROWS_LAYER_H_
#define MSWDRO_ROWS_LAYER_H_

#include <vector>

#include "graph/prior.h"
#include "linalg/types.h"
#include "runtime/draws.h"

namespace mswdro {

using Array = Eigen::ArrayXd;

// One site, as a sampler sees it.
struct SiteData {
  Matrix covariance;
  double freedom = 0.0;  // the independent rows that it is worth
  // Each of the following is empty where it does not apply.
  Vector level;  // the direction of a lost common level
  // For each candidate edge: one, or zero if the site lacks either node.
  Array informed;
  // Rows stand in the columns of the next five.
  Matrix rows;          // centred, with a value in every cell
  Matrix lower, upper;  // of each cell, and equal where it was observed
  Matrix covariates;
  Eigen::MatrixXi earlier;  // for each lag, the row so far back, or -1
  Matrix loadings;          // to start from; a row for each hidden factor
  bool latent = false;      // are the rows' variances one by convention only?
  bool centred = true;      // was the rows' mean estimated?

  Index lags() const { return earlier.rows(); }
  // The rows that lack an earlier one only serve to predict later ones.
  bool modelled(Index row) const {
    return lags() == 0 || earlier.col(row).minCoeff() >= 0;
  }
  // The modelled rows, less one for a mean that no layer draws.
  double divisor() const {
    double count = lags() > 0 ? 0.0 : -1.0;
    for (Index row = 0; row < rows.cols(); ++row) {
      count += modelled(row) ? 1.0 : 0.0;
    }
    return count > 1.0 ? count : 1.0;
  }
  // The lagged nodes, then the covariates, and then the factors.
  Index predictors() const {
    return lags() * covariance.rows() + covariates.rows() + loadings.rows();
  }
};

// What the other sites suggest for a site's effects. Those of one node on
// another are sparse. The rest are dense, with a row for each lag of a node on
// itself, then for each covariate and factor, and a column for each node.
struct EffectPrior {
  const SitePrior* sparse = nullptr;
  std::vector<Reading>* readings = nullptr;
  Matrix mean;
  Vector variance;  // of each row
};

// What one chain's layers have made of a site.
struct Rows {
  // As SiteData's rows, and zero residuals where a row is not modelled.
  Matrix values, residuals;
  Matrix effects;     // of each predictor, in the rows, on each node
  Matrix dense;       // those among them that EffectPrior calls so
  Vector mean;        // to which a series returns
  Matrix covariance;  // of the residuals; empty until a layer changes it
  EffectPrior prior;
};

class RowLayer {
 public:
  virtual ~RowLayer() = default;
  virtual void redraw(const Matrix& precision, Draws& draws, Rows& rows) = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_LAYER_H_
