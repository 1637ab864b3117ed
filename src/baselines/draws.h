// Random numbers that are the same with every standard library, whose own
// distributions are not.
#ifndef MSWDRO_BASELINES_DRAWS_H_
#define MSWDRO_BASELINES_DRAWS_H_

#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "linalg/types.h"

namespace mswdro {

class Draws {
 public:
  explicit Draws(int seed) : engine_(static_cast<std::uint32_t>(seed)) {}

  // In (0, 1).
  double uniform() { return (static_cast<double>(engine_()) + 0.5) * 0x1p-32; }

  Index below(Index count) {
    return static_cast<Index>(uniform() * static_cast<double>(count));
  }

  // Box and Muller's transform.
  Vector normal(Index count) {
    Vector values(count);
    for (Index i = 0; i < count; ++i) {
      const double radius = std::sqrt(-2.0 * std::log(uniform()));
      values(i) = radius * std::cos(6.283185307179586 * uniform());
    }
    return values;
  }

  // `count` of the numbers below `total`, in random order.
  std::vector<Index> sample(Index total, Index count) {
    std::vector<Index> order(total);
    std::iota(order.begin(), order.end(), Index{0});
    for (Index i = 0; i < count; ++i) {
      std::swap(order[i], order[i + below(total - i)]);
    }
    order.resize(count);
    return order;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_DRAWS_H_
