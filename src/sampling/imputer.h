#ifndef MSWDRO_SAMPLING_IMPUTER_H_
#define MSWDRO_SAMPLING_IMPUTER_H_

#include "runtime/draws.h"
#include "sampling/sampling.h"

namespace mswdro {

// Draws what a site did not observe, given its precision matrix (Tanner and
// Wong, 1987): its gaps one at a time, or else its rows' common level, for
// which the covariance is enough.
class Imputer {
 public:
  // `site` must outlive this.
  explicit Imputer(const SiteData& site);

  // Is there anything to draw in this sweep?
  bool due(int sweep) const;

  void redraw(const Matrix& precision, Draws& draws);

  // Of the completed rows.
  const Matrix& covariance() const {
    return covariance_.size() > 0 ? covariance_ : site_->covariance;
  }

 private:
  void redraw_gaps(const Matrix& precision, Draws& draws);
  void redraw_level(const Matrix& precision, Draws& draws);

  const SiteData* site_;
  Matrix rows_, factor_, covariance_;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_IMPUTER_H_
