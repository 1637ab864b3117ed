#include <limits>
#include <stdexcept>

#include "optim/adam.h"
#include "rcpp_session.h"
#include "unrolled/backward.h"
#include "unrolled/forward.h"
#include "unrolled/loss.h"

using namespace mswdro;

namespace {

// `x` comes from network_instance().
Instance as_instance(const Rcpp::List& x, SEXP mask) {
  std::vector<Matrix> covariances = as_matrices(x["covariances"]);
  Graph graph = as_graph(mask, covariances[0].rows());
  return {std::move(covariances),          std::move(graph),
          as_matrix(x["features"]),        as_vector(x["offset"]),
          optional_matrix(x["laplacian"]), optional_matrix(x["test"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_network_predict(const Rcpp::List& instance, SEXP mask,
                               const Rcpp::NumericMatrix& parameters,
                               const Rcpp::List& control) {
  Session session(control);
  const Instance input = as_instance(instance, mask);
  const Matrix values = as_matrix(parameters);
  const ForwardPass pass(input, values, {}, session.runtime);
  const Layer& last = pass.layers.back();
  const EdgeHead head(values, values.rows() - 1);
  Vector unprojected;
  extract_weights(input.graph, pass.state.estimate, unprojected);
  return Rcpp::List::create(
      Rcpp::Named("laplacian") = r_laplacian(input.graph, last.edge_weights),
      Rcpp::Named("unprojected") = r_laplacian(input.graph, unprojected),
      Rcpp::Named("head") =
          r_laplacian(input.graph, head.probabilities(last.edge_weights)),
      Rcpp::Named("covariance") = r_matrix(last.covariance),
      Rcpp::Named("weights") = r_vector(last.site_weights),
      Rcpp::Named("epsilon") = last.epsilon, Rcpp::Named("rho") = last.rho,
      Rcpp::Named("converged") = pass.converged);
}

// Each instance's loss, NaN where it overflows, and their mean gradient.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_network_loss(const Rcpp::List& instances,
                            const Rcpp::NumericMatrix& parameters,
                            const Rcpp::List& settings, bool differentiate,
                            const Rcpp::List& control) {
  Session session(control);
  std::vector<Instance> batch;
  for (R_xlen_t i = 0; i < instances.size(); ++i) {
    batch.push_back(as_instance(instances[i], R_NilValue));
  }
  const Matrix values = as_matrix(parameters);
  const LossOptions options{settings["discount"], settings["edge_weight"],
                            settings["tolerance"]};
  Vector losses(instances.size());
  Matrix mean = Matrix::Zero(values.rows(), values.cols());
  std::vector<Matrix> gradients(batch.size(), mean);
  session.runtime.parallel_for(losses.size(), [&](Index i) {
    try {
      losses(i) = network_loss(batch[i], values, options, session.runtime,
                               differentiate ? &gradients[i] : nullptr);
    } catch (const std::range_error&) {
      losses(i) = std::numeric_limits<double>::quiet_NaN();
    }
  });
  for (const Matrix& gradient : gradients) {
    mean += gradient / static_cast<double>(batch.size());
  }
  return Rcpp::List::create(Rcpp::Named("losses") = r_vector(losses),
                            Rcpp::Named("gradient") = r_matrix(mean));
}

// `state` holds the parameters and Adam's moments as vectors, and the step.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_adam_step(const Rcpp::List& state,
                         const Rcpp::NumericVector& gradient, double rate) {
  Vector parameters = as_vector(state["parameters"]);
  Adam adam(parameters.size());
  adam.first = as_vector(state["first"]);
  adam.second = as_vector(state["second"]);
  adam.steps = state["step"];
  adam.step(as_vector(gradient), rate, parameters);
  return Rcpp::List::create(Rcpp::Named("parameters") = r_vector(parameters),
                            Rcpp::Named("first") = r_vector(adam.first),
                            Rcpp::Named("second") = r_vector(adam.second),
                            Rcpp::Named("step") = adam.steps);
}
