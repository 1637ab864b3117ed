#include "choice/partition.h"
#include "rcpp_session.h"

using namespace mswdro;

// Each site's `cluster`, and its `probability` of each. Clusters count from
// one, and zero in `given` marks a site whose cluster is to be found.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_clusters(const Rcpp::List& covariances,
                             const Rcpp::NumericVector& rows,
                             const std::vector<int>& given,
                             const Rcpp::List& control) {
  Session session(control);
  session.runtime.begin("Comparing the sites");
  std::vector<Index> known(given.begin(), given.end());
  for (Index& cluster : known) {
    --cluster;
  }
  const Partition found = find_partition(
      site_likeness(as_matrices(covariances), as_vector(rows), session.runtime),
      known, session.runtime);
  std::vector<int> cluster;
  cluster.reserve(given.size());
  for (const Index own : found.cluster) {
    cluster.push_back(static_cast<int>(own) + 1);
  }
  return Rcpp::List::create(
      Rcpp::Named("cluster") = cluster,
      Rcpp::Named("probability") = r_matrix(found.probability));
}
