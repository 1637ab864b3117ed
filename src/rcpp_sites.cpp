#include "rcpp_session.h"
#include "sites/covariance_check.h"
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

// The columns at fault, counted from one: two for an asymmetric matrix, one for
// an indefinite one, and none for a covariance.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_covariance_fault(const Rcpp::NumericMatrix& x) {
  const SingleThreadedBlas blas;
  const CovarianceFault fault = check_covariance(borrow_matrix(x));
  std::vector<int> columns;
  if (fault.kind != CovarianceFault::Kind::kNone) {
    columns.push_back(static_cast<int>(fault.column) + 1);
  }
  if (fault.kind == CovarianceFault::Kind::kAsymmetric) {
    columns.push_back(static_cast<int>(fault.row) + 1);
  }
  return columns;
}
