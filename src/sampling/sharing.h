// How the values that sites share hang together.
//
// The sites fall into groups, and each group has one shared state for every
// coefficient. A kind of sharing relates the groups' states. It knows nothing
// of what a state or a coefficient means.
#ifndef MSWDRO_SAMPLING_SHARING_H_
#define MSWDRO_SAMPLING_SHARING_H_

#include <array>
#include <memory>
#include <vector>

#include "runtime/draws.h"
#include "sampling/sampling.h"

namespace mswdro {

class Sharing {
 public:
  // For each group: a row for each state, and a column for each coefficient.
  using States = std::vector<Eigen::ArrayXXf>;

  virtual ~Sharing() = default;

  // The number of sites in each group.
  virtual Vector sizes() const = 0;
  virtual Index group_of(Index site) const = 0;
  // Must a sweep's coefficients all come in one call of smooth()?
  virtual bool at_once() const = 0;

  // Turns `states` from likelihoods into probabilities. A coefficient stands
  // for `counts` of its like. `keep` adds this round to the posterior.
  virtual void smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& counts,
                      bool keep, States& states) = 0;

  virtual void end_sweep() {}

  // That the states change, at each boundary between ordered groups.
  virtual Vector changes() const { return {}; }
};

std::unique_ptr<Sharing> make_sharing(Index sites, const Sampling& sampling,
                                      const Draws& draws);

// The shares of its states that a group may draw afresh, and not copy.
// The first stands for no change, and keeps a state from ever being ruled out.
// A slighter change than the second could not be told from none.
constexpr std::array<float, 8> kRates{1e-5F, 0.05F, 0.1F,  0.18F,
                                      0.3F,  0.5F,  0.75F, 1.0F};
using OfRates = Eigen::Array<double, kRates.size(), 1>;

// The log-likelihood of each rate. `stays` holds each coefficient's likelihood
// if it is copied, over that if it is drawn afresh.
OfRates rate_evidence(const Eigen::ArrayXf& stays,
                      const Eigen::ArrayXf& counts);

// Divides each column of `x` by its sum in `weighted`.
template <typename Weighted>
void normalize(Eigen::ArrayXXf& x, const Weighted& weighted) {
  const Eigen::Array<float, 1, Eigen::Dynamic> sums = weighted.colwise().sum();
  x.rowwise() /= sums;
}

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_SHARING_H_
