#ifndef MSWDRO_UNROLLED_LOSS_H_
#define MSWDRO_UNROLLED_LOSS_H_

#include "laplacian/objective.h"
#include "linalg/types.h"
#include "unrolled/instance.h"

namespace mswdro {

// An edge's probability is sigmoid(slope * weight / typical - threshold). The
// typical weight sum w^2 / sum w is that of the heavy edges, whatever the
// graph's size, density and units.
struct EdgeHead {
  EdgeHead(const Matrix& parameters, Index layer);

  Vector probabilities(const Vector& weights) const;

  double slope;
  double threshold;
};

// One layer's loss: the squared relative error plus `edge_weight` times the
// head's mean cross-entropy, or else the held-out loss per node.
class LayerLoss {
 public:
  LayerLoss(const Instance& instance, double edge_weight);

  // Fills the gradients below.
  double evaluate(const Vector& weights, const EdgeHead& head);

  Vector weight_gradient;
  double log_slope_gradient = 0.0;
  double threshold_gradient = 0.0;

 private:
  double relative_error(const Vector& weights);
  double cross_entropy(const Vector& weights, const EdgeHead& head);
  double heldout_loss(const Vector& weights);

  const Instance& instance_;
  double edge_weight_;
  Vector true_weights_, work_;
  Matrix error_;
  Problem heldout_;
  Objective objective_;
};

}  // namespace mswdro

#endif  // MSWDRO_UNROLLED_LOSS_H_
