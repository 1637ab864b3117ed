// The two models compared by held-out loss, on what both describe: the
// contrasts. Those of a signed model have the precision
//   K - K 1 1' K / (1' K 1).
#ifndef MSWDRO_CHOICE_MODEL_CHOICE_H_
#define MSWDRO_CHOICE_MODEL_CHOICE_H_

#include "tuning/validation.h"

namespace mswdro {

struct ContrastFit {
  Matrix precision;
  double loss;  // per node
};

// Each tries a few penalties, on the scale that suits a training covariance
// worth so many `rows`.
ContrastFit laplacian_contrasts(const Graph& graph, const Fold& fold,
                                double rows, Runtime& runtime);
ContrastFit signed_contrasts(const Graph& graph, const Fold& fold, double rows,
                             Runtime& runtime);

// The variance of the difference of the two losses on one Gaussian row.
double loss_variance(const ContrastFit& a, const ContrastFit& b,
                     const Matrix& covariance);

}  // namespace mswdro

#endif  // MSWDRO_CHOICE_MODEL_CHOICE_H_
