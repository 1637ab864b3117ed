#include "rcpp_session.h"
#include "study/intervals.h"
#include "study/reconstruct.h"
#include "study/series.h"
#include "study/spectrum.h"

using namespace mswdro;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_reconstruct(const Rcpp::NumericMatrix& precision,
                                    bool balanced,
                                    const std::vector<int>& component,
                                    const Rcpp::NumericMatrix& rows,
                                    const Rcpp::List& control) {
  Session session(control);
  return r_matrix(reconstruct(as_matrix(precision), balanced, component,
                              borrow_matrix(rows), session.runtime));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_spectral_energy(const Rcpp::NumericMatrix& laplacian,
                                        const Rcpp::List& covariances) {
  const Session session;
  return r_matrix(
      spectral_energy(as_matrix(laplacian), as_matrices(covariances)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_condition_rows(const Rcpp::NumericMatrix& covariance,
                              const Rcpp::NumericMatrix& lower,
                              const Rcpp::NumericMatrix& upper) {
  Session session;
  const RowBeliefs rows =
      condition_rows(as_matrix(covariance), borrow_matrix(lower),
                     borrow_matrix(upper), session.runtime);
  return Rcpp::List::create(
      Rcpp::Named("mean") = r_matrix(rows.mean),
      Rcpp::Named("log_probability") = r_vector(rows.log_probability));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_cells(const Rcpp::NumericMatrix& covariance,
                             const Rcpp::NumericMatrix& lower,
                             const Rcpp::NumericMatrix& upper,
                             const Rcpp::List& control) {
  Session session(control);
  const CellBeliefs cells =
      predict_cells(as_matrix(covariance), borrow_matrix(lower),
                    borrow_matrix(upper), session.runtime);
  return Rcpp::List::create(Rcpp::Named("mean") = r_matrix(cells.mean),
                            Rcpp::Named("variance") = r_matrix(cells.variance));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_run_series(const Rcpp::NumericMatrix& effects,
                                   const Rcpp::NumericMatrix& rows) {
  const Session session;
  return r_matrix(run_series(as_matrix(effects), borrow_matrix(rows)));
}
