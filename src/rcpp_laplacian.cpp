#include "laplacian/admm.h"
#include "laplacian/solver.h"
#include "laplacian/start.h"
#include "rcpp_session.h"

using namespace mswdro;

namespace {

Rcpp::List r_admm(const AdmmResult& result) {
  const std::vector<AdmmRecord>& trace = result.trace;
  return Rcpp::List::create(
      Rcpp::Named("primal_residual") =
          r_column(trace, &AdmmRecord::primal_residual),
      Rcpp::Named("dual_residual") =
          r_column(trace, &AdmmRecord::dual_residual),
      Rcpp::Named("objective") = r_column(trace, &AdmmRecord::objective),
      Rcpp::Named("admm_penalty") = r_column(trace, &AdmmRecord::penalty),
      Rcpp::Named("copy") = r_matrix(result.state.copy),
      Rcpp::Named("dual") = r_matrix(result.state.dual));
}

}  // namespace

// `settings` comes from solver_settings(). An unbounded problem returns only
// the pair of nodes, counted from one, whose edge is free of cost.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve(const Rcpp::NumericMatrix& covariance, double epsilon,
                     double rho, SEXP mask, SEXP start,
                     const Rcpp::List& settings, const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Solving for the Laplacian");
  const Matrix sigma = as_matrix(covariance);
  const Graph graph = as_graph(mask, sigma.rows());
  Problem problem{&graph, Vector(), epsilon};
  set_cost(sigma, rho, problem);
  if (!is_bounded(problem)) {
    Index free_edge = 0;
    problem.cost.minCoeff(&free_edge);
    const auto [low, high] = graph.edges[free_edge];
    return Rcpp::List::create(Rcpp::Named("unbounded") =
                                  Rcpp::IntegerVector{low + 1, high + 1});
  }
  Vector weights;
  if (Rf_isNull(start) == 0) {
    extract_weights(graph, as_matrix(start), weights);
  }
  const SolverOptions options = as_solver_options(settings);
  SolverStatus status;
  Rcpp::RObject admm;
  if (Rcpp::as<std::string>(settings["solver"]) == "admm") {
    const AdmmResult result = solve_admm(
        problem, sigma, rho, Rcpp::as<double>(settings["admm_penalty"]),
        options, session.runtime, weights);
    status = result.status;
    admm = r_admm(result);
  } else {
    status = NewtonSolver().solve(problem, options, session.runtime, weights);
  }
  return Rcpp::List::create(
      Rcpp::Named("laplacian") = r_laplacian(graph, weights),
      Rcpp::Named("status") = r_status(status), Rcpp::Named("admm") = admm);
}

// [[Rcpp::export(rng = false)]]
double cpp_typical_cost(const Rcpp::NumericMatrix& covariance) {
  const Graph graph = complete_graph(covariance.nrow());
  Problem problem{&graph, Vector(), 0.0};
  set_cost(as_matrix(covariance), 0.0, problem);
  return typical_cost(problem);
}

// log det(L + J); minus infinity for a disconnected graph.
// [[Rcpp::export(rng = false)]]
double cpp_log_det(const Rcpp::NumericMatrix& laplacian) {
  const Session session;
  const Matrix matrix = as_matrix(laplacian);
  const Graph graph = masked_graph(matrix);
  Vector weights;
  extract_weights(graph, matrix, weights);
  Objective objective;
  objective.evaluate({&graph, Vector::Zero(graph.size()), 0.0}, weights);
  return objective.log_det;
}
