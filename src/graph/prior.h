// The prior of one partial correlation at one site: zero, or Gaussian about one
// of a grid of values.
#ifndef MSWDRO_GRAPH_PRIOR_H_
#define MSWDRO_GRAPH_PRIOR_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "linalg/types.h"

namespace mswdro {

// The positive half comes first. A finer grid would follow the shared values
// more closely, at an exponential more for each value, pair, site and sweep.
constexpr int kValues = 16;
using Values = Eigen::Array<float, kValues, 1>;
// An index into the grid.
using Choice = std::int8_t;
constexpr Choice kNone = -1;

// A lower first value finds fainter edges, but is sooner mistaken for none.
inline const Values& grid_values() {
  static const Values values = [] {
    Values half;
    half.head<8>() << 0.07F, 0.12F, 0.18F, 0.26F, 0.36F, 0.49F, 0.66F, 0.87F;
    half.tail<8>() = -half.head<8>();
    return half;
  }();
  return values;
}

// The squared distance from each value to its neighbours, nearly.
inline const Values& grid_spacing() {
  static const Values spacing = (0.03F + 0.2F * grid_values().abs()).square();
  return spacing;
}

// A Gaussian likelihood of a partial correlation.
struct Reading {
  float mean = 0.0F;
  float variance = 1e6F;
};

struct SitePrior {
  float hit = 0.7F;            // of copying a shared edge
  float false_alarm = 0.0F;    // of an edge of its own, where none is shared
  float spread = 0.5F;         // variance about a value, over its spacing
  Values own;                  // the shares of the values among its own edges
  std::vector<Choice> shared;  // for each candidate edge
  float altered = 0.0F;        // of an edge of its own, in a shared one's place
};

// A reading's likelihood under each value, and under zero, on a common scale.
struct Likelihood {
  Likelihood() = default;
  Likelihood(Reading reading, const SitePrior& prior) {
    const Values precision =
        (reading.variance + prior.spread * grid_spacing()).inverse();
    const Values energy = (reading.mean - grid_values()).square() * precision;
    const float at_zero = reading.mean * reading.mean / reading.variance;
    const float least = std::min(energy.minCoeff(), at_zero);
    // The floor keeps clear of slow subnormal numbers.
    values = (0.5F * (least - energy)).max(-40.0F).exp() *
             (reading.variance * precision).sqrt();
    zero = std::exp(std::max(0.5F * (least - at_zero), -40.0F));
  }

  Values values;
  float zero = 0.0F;
};

}  // namespace mswdro

#endif  // MSWDRO_GRAPH_PRIOR_H_
