#include <string>
#include <utility>

#include "laplacian/selection.h"
#include "rcpp_session.h"
#include "rows/cells.h"
#include "signed/chain.h"
#include "signed/selection.h"

using namespace mswdro;

namespace {

Vector optional_vector(SEXP x) {
  return Rf_isNull(x) != 0 ? Vector() : as_vector(x);
}

// `site` comes from site_evidence().
SiteData as_site_data(const Rcpp::List& site) {
  const auto by_rows = [&](const char* name) -> Matrix {
    return optional_matrix(site[name]).transpose();
  };
  return {as_matrix(site["covariance"]),
          Rcpp::as<double>(site["freedom"]),
          optional_vector(site["level"]),
          optional_vector(site["informed"]),
          by_rows("rows"),
          by_rows("lower"),
          by_rows("upper"),
          by_rows("covariates"),
          by_rows("earlier").cast<int>(),
          by_rows("loadings"),
          Rcpp::as<bool>(site["latent"]),
          Rcpp::as<bool>(site["centred"])};
}

SEXP r_explained(const Explained& explained) {
  if (explained.covariance.size() == 0) {
    return R_NilValue;
  }
  return Rcpp::List::create(
      Rcpp::Named("covariance") = r_matrix(explained.covariance),
      Rcpp::Named("effects") = r_matrix(explained.effects),
      Rcpp::Named("mean") = r_vector(explained.mean),
      Rcpp::Named("hidden") = r_matrix(explained.hidden),
      Rcpp::Named("residuals") = r_matrix(explained.residuals));
}

Rcpp::List r_posterior(const SitePosterior& site) {
  const EdgeDraws& draws = site.draws;
  const Rcpp::RObject explained = r_explained(site.explained);
  return Rcpp::List::create(
      Rcpp::Named("explained") = explained,
      Rcpp::Named("probability") = r_vector(site.probability),
      Rcpp::Named("negative") = r_vector(site.negative),
      Rcpp::Named("gap") = r_vector(site.gap),
      Rcpp::Named("estimate") = r_vector(site.estimate),
      Rcpp::Named("precision") = r_matrix(site.precision),
      Rcpp::Named("covariance") = r_matrix(site.covariance),
      Rcpp::Named("draws") = Rcpp::List::create(
          Rcpp::Named("ends") = draws.ends, Rcpp::Named("pair") = draws.edge,
          Rcpp::Named("weight") = draws.weight));
}

// Empties them as it goes.
Rcpp::List r_posteriors(std::vector<SitePosterior>& sites) {
  Rcpp::List result(static_cast<R_xlen_t>(sites.size()));
  for (R_xlen_t m = 0; m < result.size(); ++m) {
    result[m] = r_posterior(std::exchange(sites[m], {}));
  }
  return result;
}

}  // namespace

// The `sites`, the `shared` graph, that of any `clusters`, and the `changes`.
// The sites from `reported` on, counted from zero, are reported in full.
// Vectors run over the candidate edges, in the order of lower.tri(), and the
// draws count those from zero.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_posterior(const std::string& model, const Rcpp::List& sites,
                              int reported, SEXP mask, const Rcpp::List& plan,
                              const Rcpp::List& control) {
  Session session(control);
  std::vector<SiteData> data;
  for (R_xlen_t m = 0; m < sites.size(); ++m) {
    data.push_back(as_site_data(sites[m]));
  }
  const Graph graph = as_graph(mask, data[0].covariance.rows());
  const Sampling sampling{
      plan["sweeps"],    plan["seed"],    0,
      plan["draws"],     plan["ordered"], as_matrix(plan["membership"]),
      plan["has_target"]};
  const auto sample = model == "signed" ? sample_signed : sample_laplacian;
  auto [posterior, lags] =
      sample(graph, data, reported, sampling, session.runtime);
  return Rcpp::List::create(
      Rcpp::Named("sites") = r_posteriors(posterior.sites),
      Rcpp::Named("shared") = r_posterior(posterior.shared),
      Rcpp::Named("clusters") = r_posteriors(posterior.clusters),
      Rcpp::Named("lags") = r_posteriors(lags.sites),
      Rcpp::Named("shared_lags") = r_posterior(lags.shared),
      Rcpp::Named("changes") = r_vector(posterior.changes));
}

// One signed chain under a fixed prior without shared edges, which importance
// sampling can check: the mean of each pair's indicator, and of K.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_signed_chain(const Rcpp::NumericMatrix& covariance,
                            double freedom, double density, int sweeps) {
  Session session;
  Runtime& runtime = session.runtime;
  const Graph graph = complete_graph(covariance.nrow());
  const Eigen::MatrixXi index = edge_index(graph);
  const Matrix observed = as_matrix(covariance);
  std::vector<Reading> readings(graph.edges.size());
  const SitePrior prior{0.0F, static_cast<float>(density), 0.5F,
                        Values::Constant(1.0F / kValues),
                        std::vector<Choice>(graph.edges.size(), kNone)};
  Matrix mean = Matrix::Zero(graph.nodes, graph.nodes);
  Matrix present = mean;
  SignedChain chain(graph, index, freedom, Vector::Ones(graph.nodes),
                    Matrix::Identity(graph.nodes, graph.nodes), Draws(1));
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    chain.sweep(observed, prior, readings, runtime);
    mean += chain.precision() / sweeps;
    present.array() +=
        (chain.precision().array() != 0.0).cast<double>() / sweeps;
  }
  return Rcpp::List::create(Rcpp::Named("probability") = r_matrix(present),
                            Rcpp::Named("precision") = r_matrix(mean));
}

// One chain under a fixed prior, which numerical integration can check: the
// mean of each pair's indicator and of its weight.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_chain(const Rcpp::List& site, int nodes, double odds,
                          double shape, double mean, int sweeps) {
  Session session;
  Runtime& runtime = session.runtime;
  const Graph graph = complete_graph(nodes);
  const Array ones = Array::Ones(graph.size());
  Chain chain(graph, {as_vector(site["spread"]), site["freedom"]}, ones,
              Draws(1));
  Vector probability = Vector::Zero(graph.size());
  Vector weight = probability;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    chain.sweep(odds * ones, {shape, mean * ones}, runtime);
    probability += chain.probability.matrix() / sweeps;
    weight += chain.weights() / sweeps;
  }
  return Rcpp::List::create(Rcpp::Named("probability") = r_vector(probability),
                            Rcpp::Named("weight") = r_vector(weight));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_truncated_draws(int count, double low, double high) {
  Draws draws(1);
  std::vector<double> values(static_cast<std::size_t>(count));
  for (double& value : values) {
    value = truncated_normal(low, high, draws);
  }
  return values;
}

// Gamma draws, and the uniform ones that the same seed gives.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_gamma_draws(int count, double shape, int seed) {
  Draws first(seed);
  Draws second(seed);
  Vector gamma(count);
  Vector uniform(count);
  for (Index i = 0; i < count; ++i) {
    gamma(i) = first.gamma(shape);
    uniform(i) = second.uniform();
  }
  return Rcpp::List::create(Rcpp::Named("gamma") = r_vector(gamma),
                            Rcpp::Named("uniform") = r_vector(uniform));
}
