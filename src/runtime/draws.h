// Random numbers that are the same with every standard library, whose own
// distributions are not.
#ifndef MSWDRO_RUNTIME_DRAWS_H_
#define MSWDRO_RUNTIME_DRAWS_H_

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace mswdro {

class Draws {
 public:
  using Index = std::ptrdiff_t;

  explicit Draws(int seed) : engine_(static_cast<std::uint32_t>(seed)) {}

  // One of many independent streams under the same seed.
  Draws(int seed, Index stream) {
    std::seed_seq sequence{seed, static_cast<int>(stream)};
    engine_.seed(sequence);
  }

  // A stream of its own, seeded from this one.
  Draws split() { return {static_cast<int>(engine_() >> 1U), below(1 << 30)}; }

  // In (0, 1).
  double uniform() { return (static_cast<double>(engine_()) + 0.5) * 0x1p-32; }

  Index below(Index count) {
    return static_cast<Index>(uniform() * static_cast<double>(count));
  }

  // Marsaglia's polar method, which gives two at a time.
  double normal() {
    if (has_spare_) {
      has_spare_ = false;
      return spare_;
    }
    while (true) {
      const double x = 2.0 * uniform() - 1.0;
      const double y = 2.0 * uniform() - 1.0;
      const double square = x * x + y * y;
      if (square < 1.0) {
        const double factor = std::sqrt(-2.0 * std::log(square) / square);
        spare_ = y * factor;
        has_spare_ = true;
        return x * factor;
      }
    }
  }

  // With rate one, for a shape of at least one (Marsaglia and Tsang, 2000).
  double gamma(double shape) {
    const double d = shape - 1.0 / 3.0;
    while (true) {
      const double x = normal();
      const double root = 1.0 + x / std::sqrt(9.0 * d);
      const double v = root * root * root;
      if (v > 0.0 &&
          std::log(uniform()) < 0.5 * x * x + d * (1.0 - v + std::log(v))) {
        return d * v;
      }
    }
  }

  // An index, with chances in proportion to `weights`.
  template <typename Weights>
  Index pick(const Weights& weights) {
    double left = uniform() * static_cast<double>(weights.sum());
    Index last = 0;
    for (Index k = 0; k < weights.size() && left >= 0.0; ++k) {
      left -= weights(k);
      last = weights(k) > 0 ? k : last;
    }
    return last;
  }

  // Box and Muller's transform. Saved baselines depend on these very numbers.
  template <typename Values>
  Values normals(Index count) {
    Values values(count);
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
  double spare_ = 0.0;
  bool has_spare_ = false;
};

}  // namespace mswdro

#endif  // MSWDRO_RUNTIME_DRAWS_H_
