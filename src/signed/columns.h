// The signed problem with an l1 term, one column at a time.
//
// This is the graphical lasso's ascent on W = K^-1 (Friedman, Hastie and
// Tibshirani, 2008), with the norm's term as a ridge on each column's
// regression (Kovacs and others, 2021). A regression works on its support
// alone: by coordinates while that is quick, and by a Cholesky factor where the
// nodes are too collinear for it. It finds the optimum's signs far sooner than
// Newton's method, but certifies nothing.
#ifndef MSWDRO_SIGNED_COLUMNS_H_
#define MSWDRO_SIGNED_COLUMNS_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/runtime.h"
#include "signed/problem.h"

namespace mswdro {

class ColumnSolver {
 public:
  // `problem` is bounded, has a positive rho, and must outlive the sweeps.
  // `precision` is a warm start, or empty.
  void reset(const SignedProblem& problem, const Matrix& precision);

  // Sweeps until no entry of W changes by more than `tolerance`, in units of
  // the residual variances. Returns the number of sweeps.
  int solve(double tolerance, int max_sweeps, Runtime& runtime);

  // Symmetric, and positive definite if the sweeps have gone far enough.
  void extract(Matrix& precision) const;

 private:
  double update_column(Index j, double tolerance);
  void regress(double shift, double tolerance);
  double coordinate_pass();
  bool exact_step();

  const SignedProblem* problem_ = nullptr;
  Matrix covariance_;    // W
  Matrix coefficients_;  // column j regresses node j on the others
  Eigen::Matrix<bool, Eigen::Dynamic, Eigen::Dynamic> allowed_;
  Vector diagonal_;     // of K
  double ridge_ = 0.0;  // epsilon / |K|_F
  // Only rho keeps the estimate of a singular covariance definite, so no
  // regression may err by this much.
  double margin_ = 0.0;
  Vector fitted_;

  // One regression on its support, in the first `support_.size()` entries.
  std::vector<Index> support_, used_;
  Matrix gram_, factor_;
  Vector beta_, slack_, step_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_COLUMNS_H_
