// What ties the sites' signed graphs together.
//
// Each pair has a shared value: zero, or one of the grid. A site copies a
// shared edge at its own hit rate, and otherwise lacks it or has it in another
// size. On other pairs it has an edge at its false-alarm rate. From the sites'
// latest readings of a pair follow its shared value, which is drawn, and every
// site's probability of the edge. The rates and the values' shares take one
// step of EM a sweep.
#ifndef MSWDRO_SIGNED_TIES_H_
#define MSWDRO_SIGNED_TIES_H_

#include <optional>
#include <vector>

#include "runtime/draws.h"
#include "sampling/changes.h"
#include "sampling/sampling.h"
#include "signed/chain.h"
#include "signed/prior.h"

namespace mswdro {

class Ties {
 public:
  // `sites` must outlive this. `density` is a first guess at their share of
  // edges.
  Ties(const std::vector<SiteData>& sites, Index pairs, double density,
       bool ordered, const Draws& draws);

  const SitePrior& prior(Index site) const { return priors_[site]; }

  // `keep` adds this round to the posterior.
  void update(const std::vector<SignedChain>& chains, bool keep,
              Runtime& runtime);

  // The probabilities of the sites' edges, of the shared ones, and of changes.
  Posterior posterior() const;

 private:
  struct SiteCounts {
    double shared = 0.0, hits = 0.0, free = 0.0, own = 0.0;
    double altered = 0.0, scatter = 0.0;

    double edges() const { return hits + altered + own; }
  };
  // A site's likelihood of one pair, over its likelihood without a shared edge.
  struct Evidence {
    Reading reading;
    Values ratio;  // if it copies each value
    float missed;  // if it does not

    Values given_shared(float hit) const {
      return hit * ratio + (1.0F - hit) * missed;
    }
  };

  Evidence evidence(const std::vector<SignedChain>& chains, Index site,
                    Index e) const;
  void update_exchangeable(const std::vector<SignedChain>& chains, float keep,
                           Runtime& runtime);
  void update_ordered(const std::vector<SignedChain>& chains, float keep,
                      Runtime& runtime);
  Choice draw_shared(const Values& shared);
  void count_shared(Index e, const Values& shared, float weight, float keep);
  // Returns the site's probability of the edge.
  float count_site(Index site, Index e, const Evidence& evidence,
                   const Values& shared, float weight, float keep);
  void learn();

  const std::vector<SiteData>* sites_;
  std::vector<SitePrior> priors_;
  float density_;  // of the shared graph
  Values shares_;  // of the values among its edges
  std::optional<Changes> changes_;
  Draws draws_;
  std::vector<bool> quiet_;
  int rounds_ = 0;

  std::vector<SiteCounts> counts_;
  Eigen::Array<double, kValues, 1> shared_counts_, own_counts_;
  double pair_count_ = 0.0;
  // A row for each site and then for the shared graph, and a column a pair.
  Eigen::ArrayXXf positive_, negative_;
  Eigen::ArrayXf kept_;
};

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_TIES_H_
