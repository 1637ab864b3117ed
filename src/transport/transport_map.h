#ifndef MSWDRO_TRANSPORT_TRANSPORT_MAP_H_
#define MSWDRO_TRANSPORT_TRANSPORT_MAP_H_

#include "linalg/spectral.h"
#include "linalg/types.h"

namespace mswdro {

// The optimal transport map from N(0, G G') to one site N(0, F F'):
//   T = F Y^-1 F',  Y = (F' G G' F)^(1/2).
// Y has the size of the site's rank, so a singular site is exact and cheap.
//
// F is kept rotated so that Y is nearly diagonal. When G moves a little, a few
// matrix products then update Y, at a fraction of an eigendecomposition's cost.
class TransportMap {
 public:
  explicit TransportMap(Matrix factor) : factor_(std::move(factor)) {}

  // Updates the map for the centre `g`. The error of Y ends below `tolerance`
  // or well below the change since the last call.
  void update(const Matrix& g, double tolerance);

  // Updates the map with Y exactly diagonal, as its derivative needs.
  void diagonalize(const Matrix& g);

  const Matrix& map() const { return map_; }
  const Matrix& factor() const { return factor_; }
  const Matrix& root() const { return root_; }

 private:
  void project(const Matrix& g);
  void rotate(const Matrix& g);
  bool refine(double tolerance);
  bool assemble();

  Matrix factor_;      // F
  Matrix projection_;  // F' G
  Matrix square_;      // Y^2
  Matrix root_;        // Y
  Matrix map_;         // T
  Matrix work_;
  Matrix tall_;
  Vector diagonal_;
  Vector inverse_root_;
};

}  // namespace mswdro

#endif  // MSWDRO_TRANSPORT_TRANSPORT_MAP_H_
