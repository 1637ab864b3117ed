#include "linalg/spectral.h"
#include "rcpp_session.h"
#include "risk/worst_case.h"

using namespace mswdro;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_worst_case_energy(
    const Rcpp::NumericMatrix& laplacian,
    const Rcpp::NumericMatrix& second_moment,
    const Rcpp::NumericVector& radii) {
  const Session session;
  return r_vector(worst_case_energy(
      as_matrix(laplacian), as_matrix(second_moment), as_vector(radii)));
}

// The eigenvalues, ascending, and eigenvectors of a symmetric matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_spectrum(const Rcpp::NumericMatrix& x) {
  const Session session;
  SymmetricEigen eigen;
  eigen.compute(as_matrix(x));
  return Rcpp::List::create(Rcpp::Named("values") = r_vector(eigen.values),
                            Rcpp::Named("vectors") = r_matrix(eigen.vectors));
}
