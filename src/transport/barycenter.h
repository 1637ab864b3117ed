// Optimal transport between Gaussians.
//
// The barycenter is the fixed point of Alvarez-Esteban, del Barrio,
// Cuesta-Albertos and Matran (2016), iterated on a factor of the covariance,
// with Anderson's acceleration (Walker and Ni, 2011). A step that raises the
// objective is taken back.
#ifndef MSWDRO_TRANSPORT_BARYCENTER_H_
#define MSWDRO_TRANSPORT_BARYCENTER_H_

#include <vector>

#include "linalg/factor.h"
#include "linalg/types.h"
#include "runtime/runtime.h"
#include "transport/anderson.h"
#include "transport/transport_map.h"

namespace mswdro {

struct BarycenterOptions {
  double tolerance = 1e-9;
  int max_iterations = 2000;
};

struct BarycenterStatus {
  bool converged = false;
  int iterations = 0;
  double residual = 0.0;
};

// The Bures-Wasserstein barycenter S = G G' of positive semi-definite
// matrices, as the fixed point of G <- sum_m weight_m T_m G, where T_m
// transports S to site m. This form inverts neither S nor any site.
class Barycenter {
 public:
  Barycenter(const std::vector<Matrix>& covariances, Space space,
             Runtime& runtime);

  // `weights` are non-negative and sum to one. Starts from the last solution
  // if the same sites have weight.
  BarycenterStatus solve(const Vector& weights,
                         const BarycenterOptions& options);

  const Matrix& factor() const { return factor_; }
  Matrix covariance() const;

  Index size() const { return static_cast<Index>(sites_.size()); }
  TransportMap& site(Index m) { return sites_[m]; }

 private:
  void start(const Vector& weights);
  // Updates residual_, and returns the objective up to a constant.
  double evaluate(const Vector& weights, double tolerance);
  double relative_residual() const;

  Space space_;
  Runtime& runtime_;
  // Needed for a cold start only; the caller keeps them alive.
  const std::vector<Matrix>& covariances_;
  std::vector<TransportMap> sites_;
  Vector last_weights_;
  Vector variances_;
  Matrix factor_;
  Matrix mean_map_;
  Matrix residual_;
  Anderson anderson_;
  bool maps_current_ = false;
};

}  // namespace mswdro

#endif  // MSWDRO_TRANSPORT_BARYCENTER_H_
