// What the search needs from a model.
#ifndef MSWDRO_TUNING_FOLD_MODEL_H_
#define MSWDRO_TUNING_FOLD_MODEL_H_

#include <memory>
#include <vector>

#include "graph/graph.h"
#include "linalg/factor.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// One fold's problem, which is solved again and again, and only roughly.
class FoldModel {
 public:
  virtual ~FoldModel() = default;

  // False if the problem has no minimum.
  virtual bool set(const Matrix& covariance, double epsilon, double rho) = 0;
  // The scale that the penalties have for the problem that is set.
  virtual double penalty_unit() const = 0;
  // Sets `energy` and `log_det`. It may give up once their difference is on its
  // way to exceed `hopeless`.
  virtual void solve(double hopeless, Runtime& runtime) = 0;
  // Makes the last solution the warm start of later ones.
  virtual void keep() = 0;
  // The gradient of energy - log_det in the covariance.
  virtual void differentiate(Matrix& gradient) = 0;

  double energy = 0.0;  // tr(S_test K)
  double log_det = 0.0;
};

// The values that the search tries, in ascending order.
struct PenaltyGrids {
  std::vector<double> epsilon, rho;
  bool rho_leads = false;  // or epsilon: the penalty that is searched first
  int start = 0;           // on the leading grid
  bool alike = false;      // can the other stand in for it, step for step?
};

struct Model {
  Space space;
  PenaltyGrids (*grids)(double unit, double nodes);
  // `graph` and `test`, the held-out covariance, must outlive the result.
  std::unique_ptr<FoldModel> (*fold)(const Graph& graph, const Matrix& test);
};

}  // namespace mswdro

#endif  // MSWDRO_TUNING_FOLD_MODEL_H_
