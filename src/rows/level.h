// Rows that have lost a common level: y = x - t b, with t such that they sum to
// a constant. Their covariance is singular, which a signed graph could explain
// only by a negative edge on every pair. Given K, the lost t is Gaussian:
//   mean -b' K y / (b' K b),  variance 1 / (b' K b).
#ifndef MSWDRO_ROWS_LEVEL_H_
#define MSWDRO_ROWS_LEVEL_H_

#include "rows/layer.h"

namespace mswdro {

// t given y: its mean is slope' y.
struct LevelLaw {
  LevelLaw(const Matrix& precision, const Vector& direction);

  // The expected second moment of x, from that of y.
  Matrix expect(const Matrix& moment, const Vector& direction) const;

  Vector slope;
  double variance;
};

// Draws the level, for which the covariance is enough.
class Level final : public RowLayer {
 public:
  explicit Level(const SiteData& site);
  void redraw(const Matrix& precision, Draws& draws, Rows& rows) override;

 private:
  const SiteData* site_;
  Matrix factor_;
};

}  // namespace mswdro

#endif  // MSWDRO_ROWS_LEVEL_H_
