// A shared graph that changes over consecutive windows.
//
// Each pair's state is a Markov chain, which at a boundary is drawn afresh at
// that boundary's rate: zero where nothing changes. The forward-backward
// recursions (Rabiner, 1989) sum over the states, so each rate is drawn from
// all pairs' evidence on both sides of it.
#ifndef MSWDRO_SAMPLING_CHANGES_H_
#define MSWDRO_SAMPLING_CHANGES_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/draws.h"

namespace mswdro {

class Changes {
 public:
  Changes(Index windows, Index states, Index pairs, const Draws& draws);

  // Draws the rates, and turns `states` from likelihoods into probabilities.
  // `keep` adds this round to probability().
  void smooth(const Eigen::ArrayXf& prior, bool keep);

  // That the graph changes, at each boundary.
  Vector probability() const { return sum_ / kept_; }

  // For each window: a row for each state, and a column for each pair.
  std::vector<Eigen::ArrayXXf> states;

 private:
  void draw_rate(Index boundary, const Eigen::ArrayXf& stays, bool keep);

  // The likelihood of this and all later windows, with mean one a priori.
  std::vector<Eigen::ArrayXXf> later_;
  Eigen::ArrayXf rates_;
  Draws draws_;
  Vector sum_;
  double kept_ = 0.0;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_CHANGES_H_
