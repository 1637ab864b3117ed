// What ties a set of sparse, signed coefficients across sites.
//
// Each has a shared value: zero, or one of the grid. A site copies a shared
// edge at its own hit rate, and otherwise lacks it or has it in another size.
// Elsewhere it has an edge at its false-alarm rate. From the sites' latest
// readings of a coefficient follow its shared value, which is drawn, and every
// site's probability of the edge.
#ifndef MSWDRO_SAMPLING_TIES_H_
#define MSWDRO_SAMPLING_TIES_H_

#include <memory>
#include <vector>

#include "graph/prior.h"
#include "sampling/rates.h"
#include "sampling/sharing.h"

namespace mswdro {

class Ties {
 public:
  // `density` is a first guess at the share of the `size` coefficients that are
  // edges.
  Ties(Index sites, Index size, double density, const Sampling& sampling,
       Draws draws);

  // A site's sweep takes its prior, and leaves its readings.
  const SitePrior& prior(Index site) const { return rates_.priors[site]; }
  std::vector<Reading>& readings(Index site) { return readings_[site]; }

  // `keep` adds this round to the posterior.
  void update(bool keep, Runtime& runtime);

  // The probabilities of the sites' edges, of the shared ones, and of changes.
  Posterior posterior() const;

 private:
  // A site's likelihood of one pair, over its likelihood without a shared edge.
  struct Evidence {
    Reading reading;
    Values ratio;  // if it copies each value
    float missed;  // if it does not
    float gained;  // for each unit of its false-alarm rate

    Values given_shared(float hit) const {
      return hit * ratio + (1.0F - hit) * missed;
    }
  };

  Evidence evidence(Index site, Index e) const;
  void gather_block();
  void update_block(bool keep);
  void add(Index column, Index e, float positive, float negative);
  // Returns the site's probability of the edge.
  float count_site(Index site, Index e, const Evidence& evidence,
                   const Values& shared, float weight, bool keep);

  Rates rates_;
  std::vector<std::vector<Reading>> readings_;
  bool ordered_;
  std::unique_ptr<Sharing> sharing_;
  Eigen::ArrayXf group_shares_;  // of the sites
  Draws draws_;
  std::vector<bool> quiet_;
  int rounds_ = 0;

  // The coefficients at hand, how many each stands for, and what is known of
  // them: at each site in turn, and in each group.
  std::vector<Index> block_;
  Eigen::ArrayXf weights_;
  std::vector<Evidence> evidences_;
  Sharing::States states_;

  Counts counts_;
  OfMoves likelihood_;  // of one site's moves, in the block
  // A row for each coefficient, and a column for each site and then each group.
  Eigen::ArrayXXf positive_, negative_;
  Eigen::ArrayXf kept_;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_TIES_H_
