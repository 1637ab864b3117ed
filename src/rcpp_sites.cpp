#include "linalg/dense.h"
#include "rcpp_session.h"
#include "sites/moments.h"

using namespace mswdro;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_scatter(const Rcpp::NumericMatrix& rows,
                                const Rcpp::NumericVector& centre) {
  const SingleThreadedBlas blas;
  return r_matrix(scatter(borrow_matrix(rows), as_vector(centre)));
}

// [[Rcpp::export(rng = false)]]
double cpp_effective_rows(const Rcpp::NumericMatrix& rows,
                          const std::vector<int>& breaks) {
  return effective_rows(borrow_matrix(rows), breaks);
}

// The columns, counted from one, whose entries are all the same.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_constant_columns(const Rcpp::NumericMatrix& rows) {
  const auto x = borrow_matrix(rows);
  std::vector<int> constant;
  for (int j = 0; j < x.cols(); ++j) {
    if ((x.col(j).array() == x(0, j)).all()) {
      constant.push_back(j + 1);
    }
  }
  return constant;
}

// [[Rcpp::export(rng = false)]]
bool cpp_is_positive_definite(const Rcpp::NumericMatrix& x) {
  const SingleThreadedBlas blas;
  Matrix copy = as_matrix(x);
  return cholesky(copy);
}
