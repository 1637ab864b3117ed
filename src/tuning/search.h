// The choice of weights and penalties by held-out loss.
//
// A coordinate search on a fixed grid, as in Hooke and Jeeves (1961), moves the
// target's weight and the penalty, and starts each solve from the best so far.
// The sources' weights then follow the loss's implicit gradient.
#ifndef MSWDRO_TUNING_SEARCH_H_
#define MSWDRO_TUNING_SEARCH_H_

#include <vector>

#include "tuning/validation.h"

namespace mswdro {

// Which parameters to choose; the others keep the starting candidate's values.
struct SearchOptions {
  bool target_weight = false;
  bool source_weights = false;
  bool epsilon = false;
  bool rho = false;
  bool full_grid = false;  // every target weight with every leading penalty
  // Drop hopeless candidates early, and try fewer about the ends.
  bool frugal = false;
  double rows = 0.0;  // the target's, counted as independent ones
  double nodes = 0.0;
};

struct Trial {
  double target_weight;
  double epsilon;
  double rho;
  double loss;
};

struct SearchResult {
  Candidate best;
  std::vector<Trial> trials;  // all at the best source weights
};

// Walks downhill on a grid of the target's weight, epsilon and rho, moves
// weight between the sources, and walks again. "Sources only" and "target
// only" are always tried.
SearchResult search_parameters(Validation& validation, const Candidate& start,
                               const SearchOptions& options);

}  // namespace mswdro

#endif  // MSWDRO_TUNING_SEARCH_H_
