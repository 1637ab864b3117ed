// What earlier rows, covariates and hidden factors explain of a row:
//   z_t - m = B' (z_(t-1) - m) + C' u_t + L' f_t + e_t,  e_t with precision K.
//
// The factors' scores f_t are drawn, and then serve as covariates. Given K and
// the other nodes' effects, those on one node are a Gaussian regression, and
// sparse in B. The mean m is drawn too: a short series' own mean would bias its
// lags downwards (Nickell, 1981).
#ifndef MSWDRO_ROWS_EFFECTS_H_
#define MSWDRO_ROWS_EFFECTS_H_

#include <vector>

#include "graph/neighbours.h"
#include "rows/layer.h"

namespace mswdro {

class Effects final : public RowLayer {
 public:
  // Sets the effects in `rows` to their start.
  Effects(const SiteData& site, Rows& rows);
  void redraw(const Matrix& precision, Draws& draws, Rows& rows) override;

 private:
  void draw_scores(const Matrix& precision, Draws& draws, Rows& rows);
  void draw_effects(const Matrix& precision, Draws& draws, Rows& rows);
  void draw_mean(const Matrix& precision, Draws& draws, Rows& rows) const;
  // Brings the lagged predictors and the residuals up to date.
  void explain(Rows& rows);

  const SiteData* site_;
  Index lagged_;  // predictors
  std::vector<Index> modelled_;
  // What a row counts for, which is less than one where rows are dependent.
  double worth_;
  Matrix predictors_;      // of each row, in the columns; zero if not modelled
  Eigen::MatrixXi index_;  // of each effect among the sparse ones, or -1
  std::vector<Choice> choices_;
  Neighbours neighbours_;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_EFFECTS_H_
