#include <string>

#include "baselines/smooth.h"
#include "baselines/training.h"
#include "rcpp_session.h"

using namespace mswdro;

namespace {

// `shape` has the network's `method`, and its options.
std::unique_ptr<BaselineNetwork> as_baseline_network(const Rcpp::List& shape) {
  const auto method = Rcpp::as<std::string>(shape["method"]);
  if (method == "glad") {
    return make_glad();
  }
  if (method == "l2g") {
    return make_l2g(Rcpp::as<int>(shape["nodes"]),
                    Rcpp::as<bool>(shape["decoder"]));
  }
  return make_deepgraph(Rcpp::as<int>(shape["permutations"]));
}

Vector as_parameters(const Rcpp::NumericVector& x,
                     const BaselineNetwork& network) {
  if (x.size() != network.size()) {
    Rcpp::stop("The trained baseline is damaged: it has %d weights, not %d.",
               x.size(), network.size());
  }
  return as_vector(x);
}

}  // namespace

// SigRep or MUGL, as `method` says, with its named `parameters`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_baseline_smooth(const std::string& method,
                               const Rcpp::NumericMatrix& covariance,
                               const Rcpp::NumericVector& mean,
                               const Rcpp::List& parameters,
                               const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Solving for the Laplacian");
  const Matrix sigma = as_matrix(covariance);
  const Graph graph = complete_graph(sigma.rows());
  const auto get = [&](const char* name) {
    return Rcpp::as<double>(parameters[name]);
  };
  Vector weights;
  const SolverStatus status =
      method == "sigrep"
          ? solve_sigrep(graph, sigma, get("alpha"), get("beta"),
                         session.runtime, weights)
          : solve_mugl(graph, sigma, as_vector(mean),
                       {get("alpha"), get("rho_1"), get("rho_2")},
                       session.runtime, weights);
  return Rcpp::List::create(
      Rcpp::Named("laplacian") = r_laplacian(graph, weights),
      Rcpp::Named("converged") = status.converged,
      Rcpp::Named("iterations") = status.iterations,
      Rcpp::Named("kkt") = status.kkt);
}

// Calls offer(step, weights) at each checkpoint.
// [[Rcpp::export(rng = false)]]
void cpp_baseline_train(const Rcpp::List& shape, const Rcpp::List& rows,
                        const Rcpp::List& laplacians,
                        const Rcpp::List& schedule, int seed,
                        const Rcpp::Function& offer,
                        const Rcpp::List& control) {
  Session session(control);
  const BaselineSchedule plan{Rcpp::as<int>(schedule["steps"]),
                              Rcpp::as<int>(schedule["batch"]),
                              Rcpp::as<int>(schedule["checkpoints"]),
                              Rcpp::as<double>(schedule["fewest_rows"]),
                              Rcpp::as<double>(schedule["most_rows"]),
                              Rcpp::as<bool>(schedule["center"])};
  session.runtime.begin("Training the baseline", plan.steps);
  std::vector<LabelledSite> sites;
  for (R_xlen_t i = 0; i < rows.size(); ++i) {
    sites.push_back({as_matrix(rows[i]), as_matrix(laplacians[i])});
  }
  Draws draws(seed);
  train_network(*as_baseline_network(shape), sites, plan, draws,
                session.runtime, [&](int step, const Vector& parameters) {
                  offer(step, r_vector(parameters));
                });
}

// NULL if the network's output is not finite.
// [[Rcpp::export(rng = false)]]
SEXP cpp_baseline_predict(const Rcpp::List& shape,
                          const Rcpp::NumericVector& weights,
                          const Rcpp::NumericMatrix& covariance, int seed,
                          const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Applying the baseline");
  const auto network = as_baseline_network(shape);
  Draws draws(seed);
  const Vector edges =
      network->predict(as_parameters(weights, *network), as_matrix(covariance),
                       draws, session.runtime);
  if (!edges.allFinite()) {
    return R_NilValue;
  }
  return r_laplacian(complete_graph(covariance.nrow()), edges.cwiseMax(0.0));
}

// The training loss of one batch, and its gradient.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_baseline_loss(const Rcpp::List& shape,
                             const Rcpp::NumericVector& weights,
                             const Rcpp::List& covariances,
                             const Rcpp::List& laplacians, int seed) {
  const Session session;
  const auto network = as_baseline_network(shape);
  std::vector<GraphExample> batch;
  for (R_xlen_t i = 0; i < covariances.size(); ++i) {
    batch.push_back({as_matrix(covariances[i]), as_matrix(laplacians[i])});
  }
  Draws draws(seed);
  Vector gradient = Vector::Zero(network->size());
  const double loss =
      network->loss(as_parameters(weights, *network), batch, draws, gradient);
  return Rcpp::List::create(Rcpp::Named("loss") = loss,
                            Rcpp::Named("gradient") = r_vector(gradient));
}
