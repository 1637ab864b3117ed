#include "rcpp_session.h"
#include "study/reconstruct.h"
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
