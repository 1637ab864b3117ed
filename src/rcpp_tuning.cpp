#include "choice/model_choice.h"
#include "laplacian/fold.h"
#include "rcpp_session.h"
#include "signed/fold.h"
#include "tuning/search.h"

using namespace mswdro;

namespace {

std::vector<Fold> as_folds(const Rcpp::List& folds) {
  std::vector<Fold> result;
  for (R_xlen_t k = 0; k < folds.size(); ++k) {
    const Rcpp::List fold = folds[k];
    result.push_back({as_matrix(fold["train"]), as_matrix(fold["test"]),
                      Rcpp::as<int>(fold["left_out"]) - 1,
                      Rcpp::as<double>(fold["share"])});
  }
  return result;
}

}  // namespace

// `start` holds every parameter's value, and `free` says which to choose.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tune(const std::string& model, const Rcpp::List& sources,
                    const Rcpp::List& folds, SEXP mask, bool barycenter,
                    const Rcpp::List& start, const Rcpp::List& free,
                    double rows, const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Trying parameters on held-out data");
  const std::vector<Matrix> sites = as_matrices(sources);
  const std::vector<Fold> splits = as_folds(folds);
  const Graph graph = as_graph(mask, splits[0].test.rows());
  Validation validation(model == "signed" ? signed_model() : laplacian_model(),
                        sites, splits, graph,
                        barycenter ? Fusion::kBarycenter : Fusion::kLinear,
                        session.runtime);
  const SearchResult result = search_parameters(
      validation,
      {as_vector(start["source_weights"]), start["target_weight"],
       start["epsilon"], start["rho"]},
      {free["target_weight"], free["source_weights"], free["epsilon"],
       free["rho"], free["full_grid"], free["frugal"], rows,
       static_cast<double>(graph.nodes)});
  const Rcpp::List trials = Rcpp::List::create(
      Rcpp::Named("target_weight") =
          r_column(result.trials, &Trial::target_weight),
      Rcpp::Named("epsilon") = r_column(result.trials, &Trial::epsilon),
      Rcpp::Named("rho") = r_column(result.trials, &Trial::rho),
      Rcpp::Named("loss") = r_column(result.trials, &Trial::loss));
  return Rcpp::List::create(
      Rcpp::Named("source_weights") = r_vector(result.best.source_weights),
      Rcpp::Named("target_weight") = result.best.target_weight,
      Rcpp::Named("epsilon") = result.best.epsilon,
      Rcpp::Named("rho") = result.best.rho, Rcpp::Named("trials") = trials);
}

// A column for each fold: the signed model's loss less the Laplacian's, and the
// variance of that on one row.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_laplacian_lead(const Rcpp::List& folds,
                                       const std::vector<double>& rows,
                                       const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Checking the model");
  const std::vector<Fold> splits = as_folds(folds);
  const Graph graph = complete_graph(splits[0].test.rows());
  std::vector<ContrastFit> fits(2 * splits.size());
  session.runtime.parallel_for(2 * folds.size(), [&](Index task) {
    const auto fit = task % 2 == 0 ? laplacian_contrasts : signed_contrasts;
    fits[task] = fit(graph, splits[task / 2], rows[task / 2], session.runtime);
  });
  Matrix result(2, folds.size());
  for (Index k = 0; k < result.cols(); ++k) {
    result(0, k) = fits[2 * k + 1].loss - fits[2 * k].loss;
    result(1, k) = loss_variance(fits[2 * k], fits[2 * k + 1], splits[k].train);
  }
  return r_matrix(result);
}
