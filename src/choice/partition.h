// Which sites belong together.
//
// Each site is its cluster's graph times a loading, plus noise of its own, and
// the clusters' graphs correlate: a factor model of the sites, in which the
// pairs of nodes are the observations. A site alone is unrelated to all. Sites
// move to their likeliest cluster, and clusters split or merge while that
// raises the posterior, whose prior is a Chinese restaurant process: a site is
// as likely to be alone as to join any one other.
#ifndef MSWDRO_CHOICE_PARTITION_H_
#define MSWDRO_CHOICE_PARTITION_H_

#include <vector>

#include "choice/likeness.h"

namespace mswdro {

struct Partition {
  std::vector<Index> cluster;  // of each site, from zero
  // That a site, in the rows, belongs to a cluster, given where the others are.
  // The rest of its row is that it belongs to none.
  Matrix probability;
};

// `given` holds each site's cluster, below the number of sites, or -1 where it
// is to be found. If any is given, no cluster is split or merged.
Partition find_partition(const Likeness& likeness,
                         const std::vector<Index>& given, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_CHOICE_PARTITION_H_
