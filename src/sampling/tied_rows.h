// The row layers of all sites, and what ties their effects together.
//
// Lagged effects between nodes have the ties of any sparse coefficients. A
// site's dense effects are Gaussian about the sites' mean, with a variance for
// each predictor and site that is drawn too.
#ifndef MSWDRO_SAMPLING_TIED_ROWS_H_
#define MSWDRO_SAMPLING_TIED_ROWS_H_

#include <optional>
#include <vector>

#include "rows/layers.h"
#include "sampling/ties.h"

namespace mswdro {

class TiedRows {
 public:
  // All `sites` have the same predictors. They and `sampling` must outlive
  // this.
  TiedRows(const std::vector<SiteData>& sites, const Sampling& sampling,
           Draws draws);

  // Fits a site's effects as if it had no edges, for its chain to start from.
  void warm_up(Index site);

  // Sites may do this at the same time, and tie() follows them all.
  void redraw(Index site, int sweep, const Matrix& precision);
  void tie(int sweep, Runtime& runtime);

  const Matrix& covariance(Index site) const {
    return layers_[site].covariance();
  }

  // Of the lagged effects between nodes; without sites if there are no lags.
  Posterior lags() const { return lags_ ? lags_->posterior() : Posterior(); }
  Explained explained(Index site);

 private:
  void lean();
  void advise(Index site);

  const std::vector<SiteData>* sites_;
  const Sampling* sampling_;
  std::vector<RowLayers> layers_;
  std::vector<Explained> sums_;
  std::optional<Ties> lags_;
  Matrix mean_;       // of the sites' dense effects
  Vector size_;       // the variance of each of its rows, about zero
  Matrix variances_;  // about it, with a column for each site
  Draws draws_;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_TIED_ROWS_H_
