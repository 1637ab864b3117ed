#include <optional>

#include "linalg/dense.h"
#include "rcpp_session.h"
#include "signed/blocks.h"
#include "signed/level.h"

using namespace mswdro;

// `settings` comes from solver_settings(). An unbounded problem returns only a
// node, counted from one, whose precision grows for ever.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_signed(const Rcpp::NumericMatrix& covariance,
                            double epsilon, double rho, SEXP mask, SEXP start,
                            const Rcpp::List& settings,
                            const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Solving for the precision matrix");
  const Graph graph = as_graph(mask, covariance.nrow());
  Matrix precision = optional_matrix(start);
  const SignedStatus status =
      solve_blocks({&graph, as_matrix(covariance), rho, epsilon},
                   as_solver_options(settings), session.runtime, precision);
  if (status.unbounded >= 0) {
    return Rcpp::List::create(Rcpp::Named("unbounded") =
                                  static_cast<int>(status.unbounded) + 1);
  }
  return Rcpp::List::create(Rcpp::Named("precision") = r_matrix(precision),
                            Rcpp::Named("status") = r_status(status));
}

// For each site, the `slope` and `variance` of its rows' lost level, and the
// `covariance` that they would have with it.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_restore_levels(const Rcpp::List& correlations,
                              const Rcpp::NumericMatrix& directions,
                              const std::vector<double>& rho,
                              const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Restoring the rows' common level");
  const std::vector<Matrix> sites = as_matrices(correlations);
  const Matrix along = as_matrix(directions);
  std::vector<std::optional<LevelLaw>> laws(sites.size());
  session.runtime.parallel_for(along.cols(), [&](Index m) {
    laws[m] = estimate_level(sites[m], along.col(m), rho[m], session.runtime);
  });
  Rcpp::List result(along.cols());
  for (Index m = 0; m < along.cols(); ++m) {
    const LevelLaw& law = *laws[m];
    result[m] = Rcpp::List::create(Rcpp::Named("slope") = r_vector(law.slope),
                                   Rcpp::Named("variance") = law.variance,
                                   Rcpp::Named("covariance") = r_matrix(
                                       law.expect(sites[m], along.col(m))));
  }
  return result;
}

// The `log_det` and `inverse` of a symmetric matrix; NULL unless it is positive
// definite.
// [[Rcpp::export(rng = false)]]
SEXP cpp_invert(const Rcpp::NumericMatrix& x) {
  const Session session;
  Matrix factor = as_matrix(x);
  if (!cholesky(factor)) {
    return R_NilValue;
  }
  const double log_det = cholesky_log_det(factor);
  Matrix scratch;
  invert_cholesky(factor, scratch);
  return Rcpp::List::create(Rcpp::Named("log_det") = log_det,
                            Rcpp::Named("inverse") = r_matrix(factor));
}
