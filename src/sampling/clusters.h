// Sites in clusters, each with a shared graph of its own.
//
// A cluster's graph copies a common one, but for a share of its coefficients
// that are drawn afresh. So clusters that are related borrow from each other,
// and those that are not find a rate of one. Exchangeable sites are one
// cluster.
#ifndef MSWDRO_SAMPLING_CLUSTERS_H_
#define MSWDRO_SAMPLING_CLUSTERS_H_

#include "sampling/sharing.h"

namespace mswdro {

class Clusters final : public Sharing {
 public:
  // That each site, in the rows, belongs to each cluster.
  Clusters(const Matrix& membership, const Draws& draws);

  Vector sizes() const override { return membership_.colwise().sum(); }
  Index group_of(Index site) const override { return cluster_[site]; }
  bool at_once() const override { return false; }
  void smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& counts,
              bool keep, States& states) override;
  // Draws the rates, and the cluster of each site that is in doubt.
  void end_sweep() override;

 private:
  Matrix membership_;
  std::vector<Index> cluster_;
  Eigen::ArrayXf rates_;
  std::vector<OfRates> evidence_;
  Draws draws_;
  Index sweeps_ = 0;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_CLUSTERS_H_
