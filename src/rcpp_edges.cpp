#include "edges/selection.h"
#include "rcpp_session.h"

using namespace mswdro;

namespace {

SiteEvidence as_evidence(const Rcpp::List& site) {
  return {as_vector(site["spread"]), Rcpp::as<double>(site["freedom"])};
}

}  // namespace

// Each site comes from site_evidence(), and `target` may be NULL. Vectors run
// over the candidate edges, in the order of lower.tri().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_posterior(const Rcpp::List& sources, SEXP target, SEXP mask,
                              int nodes, int sweeps, int seed,
                              const Rcpp::List& control) {
  Session session(control);
  const Graph graph = as_graph(mask, nodes);
  const Sampling sampling{sweeps, seed};
  std::vector<SiteEvidence> evidence;
  for (R_xlen_t m = 0; m < sources.size(); ++m) {
    evidence.push_back(as_evidence(sources[m]));
  }
  const SourcePosterior known =
      sample_sources(graph, evidence, sampling, session.runtime);
  const Rcpp::NumericMatrix of_sources = r_matrix(known.probability);
  if (Rf_isNull(target) != 0) {
    return Rcpp::List::create(
        Rcpp::Named("probability") = r_vector(known.shared),
        Rcpp::Named("gap") = r_vector(known.drift),
        Rcpp::Named("sources") = of_sources);
  }
  const std::vector<SitePosterior> chains = sample_target(
      graph, as_evidence(target), known, sampling, session.runtime);
  const SitePosterior& a = chains[0];
  const SitePosterior& b = chains[1];
  return Rcpp::List::create(
      Rcpp::Named("probability") =
          r_vector((a.probability + b.probability) / 2.0),
      Rcpp::Named("gap") = r_vector(a.probability - b.probability),
      Rcpp::Named("sources") = of_sources,
      Rcpp::Named("inverse") = r_matrix((a.inverse + b.inverse) / 2.0));
}

// One chain under a fixed prior, which numerical integration can check: the
// mean of each pair's indicator and of its weight.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_chain(const Rcpp::List& site, int nodes, double odds,
                          double shape, double mean, int sweeps) {
  const SingleThreadedBlas blas;
  Runtime runtime;
  const Graph graph = complete_graph(nodes);
  const Array ones = Array::Ones(graph.size());
  Chain chain(graph, as_evidence(site), ones, Draws(1));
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
