#ifndef MSWDRO_BASELINES_TRAINING_H_
#define MSWDRO_BASELINES_TRAINING_H_

#include <functional>
#include <vector>

#include "baselines/network.h"

namespace mswdro {

// A site's rows and its graph, true or estimated.
struct LabelledSite {
  Matrix rows;
  Matrix laplacian;
};

struct BaselineSchedule {
  int steps;
  int batch;
  int checkpoints;
  // An example's number of rows is log-uniform between these.
  double fewest_rows;
  double most_rows;
  bool center;
};

// Adam with a cosine decay. Each example is a random subset of one site's rows,
// with its nodes in random order. `offer` receives the parameters at evenly
// spaced checkpoints, the last of them at the end.
void train_network(BaselineNetwork& network,
                   const std::vector<LabelledSite>& sites,
                   const BaselineSchedule& schedule, Draws& draws,
                   Runtime& runtime,
                   const std::function<void(int, const Vector&)>& offer);

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_TRAINING_H_
