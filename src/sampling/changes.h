// A shared graph that changes over consecutive windows.
//
// Each pair's state is a Markov chain, which at a boundary is drawn afresh at
// that boundary's rate: zero where nothing changes. The forward-backward
// recursions (Rabiner, 1989) sum over the states, so each rate is drawn from
// all pairs' evidence on both sides of it.
#ifndef MSWDRO_SAMPLING_CHANGES_H_
#define MSWDRO_SAMPLING_CHANGES_H_

#include "sampling/sharing.h"

namespace mswdro {

class Changes final : public Sharing {
 public:
  Changes(Index windows, const Draws& draws);

  Vector sizes() const override { return Vector::Ones(rates_.size() + 1); }
  Index group_of(Index site) const override { return site; }
  bool at_once() const override { return true; }
  void smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& counts,
              bool keep, States& states) override;
  Vector changes() const override { return sum_ / kept_; }

 private:
  void draw_rate(Index boundary, const Eigen::ArrayXf& stays,
                 const Eigen::ArrayXf& counts, bool keep);

  // The likelihood of this and all later windows, with mean one a priori.
  States later_;
  Eigen::ArrayXf rates_;
  Draws draws_;
  Vector sum_;
  double kept_ = 0.0;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_CHANGES_H_
