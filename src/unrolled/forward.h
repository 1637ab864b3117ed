// The unrolled network of Peng, Xia, Zhong and Shen.
//
// Each layer fuses the sites at its own weights, and takes the three ADMM steps
// once with its own penalties. The pass keeps what backward.h needs to go
// through the steps in reverse, and through the barycenter by implicit
// differentiation.
#ifndef MSWDRO_UNROLLED_FORWARD_H_
#define MSWDRO_UNROLLED_FORWARD_H_

#include <vector>

#include "laplacian/admm_steps.h"
#include "linalg/types.h"
#include "runtime/runtime.h"
#include "transport/barycenter.h"
#include "unrolled/instance.h"

namespace mswdro {

// One layer's parameters and all that its backward pass needs.
struct Layer {
  double epsilon = 0.0;
  double rho = 0.0;
  double penalty = 0.0;
  Vector site_weights;
  Matrix factor;      // of the barycenter
  Matrix covariance;  // the barycenter
  Matrix dual;        // Y on the way in
  Matrix residual;    // P Xi P' - C on the way out
  Matrix vectors;
  Vector spectrum;
  Matrix projection;
  double shrinkage = 1.0;
  Vector edge_weights;  // C's: the layer's estimate
};

// The defaults are for prediction. The first barycenters need little accuracy,
// and the ADMM still converges when their errors fall geometrically.
struct ForwardOptions {
  double tolerance = 1e-3;   // of the first layer's barycenter
  double tightening = 0.8;   // from one layer to the next
  bool keep_layers = false;  // or only the last
};

// Each layer fuses the sites with its own weights, starting from the last
// layer's barycenter, and takes the ADMM's three steps once.
class ForwardPass {
 public:
  ForwardPass(const Instance& instance, const Matrix& parameters,
              const ForwardOptions& options, Runtime& runtime);

  Barycenter barycenter;
  AdmmState state;
  std::vector<Layer> layers;
  bool converged = true;  // every barycenter
};

}  // namespace mswdro

#endif  // MSWDRO_UNROLLED_FORWARD_H_
