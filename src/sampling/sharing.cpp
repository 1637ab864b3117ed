#include "sampling/sharing.h"

#include "sampling/changes.h"
#include "sampling/clusters.h"

namespace mswdro {

std::unique_ptr<Sharing> make_sharing(Index sites, const Sampling& sampling,
                                      const Draws& draws) {
  if (sampling.ordered) {
    return std::make_unique<Changes>(sites, draws);
  }
  return std::make_unique<Clusters>(sampling.membership.topRows(sites), draws);
}

OfRates rate_evidence(const Eigen::ArrayXf& stays,
                      const Eigen::ArrayXf& counts) {
  OfRates result;
  for (Index k = 0; k < result.size(); ++k) {
    result(k) = (counts * ((1.0F - kRates[k]) * stays + kRates[k]).log())
                    .cast<double>()
                    .sum();
  }
  return result;
}

}  // namespace mswdro
