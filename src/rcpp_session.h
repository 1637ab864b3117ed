// What every glue file shares: conversions, and the runtime of one call.
#ifndef MSWDRO_RCPP_SESSION_H_
#define MSWDRO_RCPP_SESSION_H_

#include <Rcpp/Lightest>
#include <vector>

#include "laplacian/problem.h"
#include "linalg/blas.h"
#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// One call from R. `control` comes from core_control(), and carries the thread
// count and the progress callback.
class Session {
 public:
  explicit Session(const Rcpp::List& control);
  // On one thread, and without a progress bar.
  Session();

 private:
  SingleThreadedBlas blas_;

 public:
  Runtime runtime;
};

// No copy: valid while `x` lives.
Eigen::Map<const Matrix> borrow_matrix(const Rcpp::NumericMatrix& x);
Matrix as_matrix(const Rcpp::NumericMatrix& x);
Vector as_vector(const Rcpp::NumericVector& x);
std::vector<Matrix> as_matrices(const Rcpp::List& x);
// All pairs for a NULL mask.
Graph as_graph(SEXP mask, Index nodes);
// Empty for NULL.
Matrix optional_matrix(SEXP x);
SolverOptions as_solver_options(const Rcpp::List& settings);

Rcpp::List r_status(const SolverStatus& status);
Rcpp::NumericMatrix r_matrix(const Matrix& x);
Rcpp::NumericVector r_vector(const Vector& x);
Rcpp::NumericMatrix r_laplacian(const Graph& graph, const Vector& weights);

// One member of every element, as a column of a data frame.
template <typename Row>
Rcpp::NumericVector r_column(const std::vector<Row>& rows,
                             double Row::*member) {
  Rcpp::NumericVector column(static_cast<R_xlen_t>(rows.size()));
  for (R_xlen_t i = 0; i < column.size(); ++i) {
    column[i] = rows[static_cast<std::size_t>(i)].*member;
  }
  return column;
}

}  // namespace mswdro

#endif  // MSWDRO_RCPP_SESSION_H_
