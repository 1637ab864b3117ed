#ifndef MSWDRO_TUNING_VALIDATION_H_
#define MSWDRO_TUNING_VALIDATION_H_

#include <limits>
#include <optional>
#include <vector>

#include "graph/graph.h"
#include "linalg/types.h"
#include "runtime/runtime.h"
#include "transport/barycenter.h"
#include "tuning/fold_model.h"

namespace mswdro {

enum class Fusion { kBarycenter, kLinear };

enum class Scope { kAll, kTarget };

// The folds that hold out rows of the target come first.
struct Fold {
  Matrix train;         // the covariance in the target's role, or empty
  Matrix test;          // the held-out covariance
  Index left_out = -1;  // a source that is the held-out site
  double share = 0.0;   // of the loss; the shares sum to one
};

struct Candidate {
  Vector source_weights;  // sum to one
  double target_weight = 0.0;
  double epsilon = 0.0;
  double rho = 0.0;
};

// The held-out loss (tr(S_test K) - log det K) / N of candidates.
//
// A barycenter per candidate and fold would cost far more than the solves. So
// every site's factor is transported once to the sources' barycenter, and a
// candidate's factor is the weighted sum of those. That is the first step of
// the fixed point, and exact for two sites or commuting ones.
class Validation {
 public:
  Validation(const Model& model, const std::vector<Matrix>& sources,
             const std::vector<Fold>& folds, const Graph& graph, Fusion fusion,
             Runtime& runtime);

  // Transports the sites to the barycenter at these source weights.
  void align(const Vector& source_weights);

  // Infinite if the candidate's problem is unbounded in some fold. A fold may
  // give up once its loss is above that of its kept solution by `patience`.
  double loss(const Candidate& candidate, Scope scope = Scope::kAll,
              double patience = std::numeric_limits<double>::infinity());

  // The gradient of the last finite loss() on the target, in the source
  // weights.
  Vector source_gradient(const Candidate& candidate);

  // How much more the energy tr(S_test K) of the last loss() varies between the
  // target's folds than it would for that many Gaussian `rows`.
  double dispersion(double rows) const;

  // The model's penalties, on the scale that they have at a candidate.
  PenaltyGrids grids(const Candidate& candidate);

  // Makes the last loss()'s solutions the warm start of later ones.
  void keep_solutions();

 private:
  struct Work {
    Matrix target;  // its transported factor or its covariance
    Matrix mixture, covariance;
    std::unique_ptr<FoldModel> model;
    double kept_loss = std::numeric_limits<double>::infinity();
  };

  // False if the fold's problem is unbounded.
  bool fuse(const Candidate& candidate, Index fold);
  const Matrix& source(Index m) const;

  const Model& model_;
  Index rank_;
  const std::vector<Matrix>& sources_;
  const std::vector<Fold>& folds_;
  const Graph& graph_;
  Fusion fusion_;
  Runtime& runtime_;
  std::optional<Barycenter> barycenter_;
  std::vector<Matrix> transported_;
  std::vector<Work> work_;
  Index target_folds_ = 0;
  double target_share_ = 0.0;
  // Weights fitted to the target say nothing about a source in its role, so
  // those folds keep the weights of the first align().
  Vector first_weights_;
};

}  // namespace mswdro

#endif  // MSWDRO_TUNING_VALIDATION_H_
