#include <algorithm>
#include <cmath>

#include "rcpp_session.h"
#include "rows/absent.h"
#include "rows/covariance_check.h"
#include "rows/gaps.h"
#include "rows/moments.h"
#include "rows/tails.h"

using namespace mswdro;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_scatter(const Rcpp::NumericMatrix& rows,
                                const Rcpp::NumericVector& centre) {
  const Session session;
  return r_matrix(scatter(borrow_matrix(rows), as_vector(centre)));
}

// [[Rcpp::export(rng = false)]]
double cpp_effective_rows(const Rcpp::NumericMatrix& rows,
                          const std::vector<int>& breaks, bool contrasts) {
  return effective_rows(borrow_matrix(rows), breaks, contrasts);
}

// The columns, counted from one, whose observed entries are all the same.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_constant_columns(const Rcpp::NumericMatrix& rows) {
  const auto x = borrow_matrix(rows);
  std::vector<int> constant;
  for (int j = 0; j < x.cols(); ++j) {
    const double* const end = x.col(j).data() + x.rows();
    const double* const first = std::find_if(
        x.col(j).data(), end, [](double v) { return !std::isnan(v); });
    if (std::none_of(first, end,
                     [&](double v) { return v < *first || v > *first; })) {
      constant.push_back(j + 1);
    }
  }
  return constant;
}

// The columns at fault, counted from one: two for an asymmetric matrix, one for
// an indefinite one, and none for a covariance.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_covariance_fault(const Rcpp::NumericMatrix& x) {
  const Session session;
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

// The rows' `weights` under Student's t, with its `df`, `centre` and `width`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_student_weights(const Rcpp::NumericMatrix& rows,
                               const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Weighing the rows");
  const Tails tails = fit_tails(borrow_matrix(rows), session.runtime);
  return Rcpp::List::create(Rcpp::Named("weights") = r_vector(tails.weights),
                            Rcpp::Named("centre") = r_vector(tails.centre),
                            Rcpp::Named("df") = tails.freedom,
                            Rcpp::Named("width") = tails.width);
}

// For each row, in robust standard scores: the `column` that lies furthest out,
// its `score`, and the `energy`, which is the sum of all their squares.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_outlying_cells(const Rcpp::NumericMatrix& rows) {
  const auto x = borrow_matrix(rows);
  const Margins margins(x);
  Vector score = Vector::Zero(x.rows());
  Vector column = Vector::Ones(x.rows());
  Vector energy = score;
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index i = 0; i < x.rows(); ++i) {
      const double z =
          std::abs(x(i, j) - margins.centre(j)) / margins.spread(j);
      energy(i) += z > 0.0 ? z * z : 0.0;
      if (z > score(i)) {
        score(i) = z;
        column(i) = static_cast<double>(j + 1);
      }
    }
  }
  return Rcpp::List::create(Rcpp::Named("score") = r_vector(score),
                            Rcpp::Named("column") = r_vector(column),
                            Rcpp::Named("energy") = r_vector(energy));
}

// `prior` is a correlation matrix that counts as `prior_rows` rows.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fill_gaps(const Rcpp::NumericMatrix& rows,
                         const Rcpp::NumericMatrix& prior, double prior_rows,
                         const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Estimating around the gaps");
  const Completion result = complete_rows(borrow_matrix(rows), as_matrix(prior),
                                          prior_rows, session.runtime);
  return Rcpp::List::create(
      Rcpp::Named("mean") = r_vector(result.mean),
      Rcpp::Named("covariance") = r_matrix(result.covariance),
      Rcpp::Named("rows") = r_matrix(result.rows),
      Rcpp::Named("information") = result.information,
      Rcpp::Named("converged") = result.converged);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_extend_sites(const Rcpp::List& correlations,
                            const Rcpp::NumericVector& rows,
                            const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Filling in the absent nodes");
  Rcpp::List result;
  for (const Extension& site : extend_sites(as_matrices(correlations),
                                            as_vector(rows), session.runtime)) {
    result.push_back(Rcpp::List::create(
        Rcpp::Named("map") = r_matrix(site.map),
        Rcpp::Named("residual") = r_matrix(site.residual),
        Rcpp::Named("correlation") = r_matrix(site.correlation)));
  }
  return result;
}
