// How alike the sites' graphs are.
//
// Plain correlations make all sites look alike wherever one factor dominates.
// So each site's are whitened by those of all sites together, which leaves
// about their partial correlations, with even noise. That map is linear, so a
// small site's are as unbiased as a large one's. They are measured from equal
// correlations, so sites whose nodes were relabelled are unrelated.
#ifndef MSWDRO_CHOICE_LIKENESS_H_
#define MSWDRO_CHOICE_LIKENESS_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

struct Likeness {
  Matrix correlation;  // of the sites, over the pairs of nodes
  Vector reliability;  // the share of each site's variance that is not noise
  // The independent pairs that each site is worth. Sites differ in few edges,
  // which makes that far fewer than there are.
  Vector pairs;
};

// `rows` are the independent ones that each site is worth.
Likeness site_likeness(const std::vector<Matrix>& covariances,
                       const Vector& rows, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_CHOICE_LIKENESS_H_
