#include "rcpp_session.h"
#include "transport/barycenter.h"
#include "transport/bures.h"

using namespace mswdro;

namespace {

Space as_space(bool contrasts) {
  return contrasts ? Space::kContrasts : Space::kFull;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_bures_distance(const Rcpp::NumericMatrix& a,
                          const Rcpp::NumericMatrix& b, bool contrasts) {
  const Session session;
  return bures_distance(psd_factor(as_matrix(a), as_space(contrasts)),
                        psd_factor(as_matrix(b), as_space(contrasts)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_psd_factor(const Rcpp::NumericMatrix& covariance,
                                   bool contrasts) {
  const Session session;
  return r_matrix(psd_factor(as_matrix(covariance), as_space(contrasts)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_barycenter(const Rcpp::List& covariances,
                          const Rcpp::NumericVector& weights, bool contrasts,
                          double tolerance, int max_iterations,
                          const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Fusing the sites");
  const std::vector<Matrix> sites = as_matrices(covariances);
  Barycenter barycenter(sites, as_space(contrasts), session.runtime);
  const BarycenterStatus status =
      barycenter.solve(as_vector(weights), {tolerance, max_iterations});
  return Rcpp::List::create(
      Rcpp::Named("covariance") = r_matrix(barycenter.covariance()),
      Rcpp::Named("converged") = status.converged,
      Rcpp::Named("iterations") = status.iterations,
      Rcpp::Named("residual") = status.residual);
}
