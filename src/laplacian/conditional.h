// What one site's data say about one edge when all other edges are fixed.
#ifndef MSWDRO_LAPLACIAN_CONDITIONAL_H_
#define MSWDRO_LAPLACIAN_CONDITIONAL_H_

#include <algorithm>
#include <cmath>

namespace mswdro {

struct Gamma {
  double shape;
  double mean;
};

struct Conditional {
  double bayes_factor;  // of an edge against none
  Gamma weight;         // if there is one
};

// If the other edges conduct c between the pair, the likelihood of its weight
// is (1 + w / c)^h exp(-h z w), where h is half the degrees of freedom and z
// the variance of the pair's difference. Times the gamma `prior`, this has one
// mode in log w, the root of a quadratic. The integral is Laplace's
// approximation there, to second order, and the weight's distribution is the
// gamma with the same curvature and mean. Both are good to a percent or two.
inline Conditional edge_conditional(double c, double z, double h, Gamma prior) {
  const double a = prior.shape;
  const double rate = a / prior.mean + h * z;
  const double slope = a + h - rate * c;
  const double root = std::sqrt(slope * slope + 4.0 * rate * a * c);
  const double mode = slope > 0.0 ? (slope + root) / (2.0 * rate)
                                  : 2.0 * a * c / (root - slope);
  const double share = mode / (c + mode);
  const double shape = a + h * share * share;
  const double height = a * (1.0 + std::log(mode / prior.mean)) - rate * mode +
                        h * std::log(1.0 + mode / c);
  const double skew = (shape - a) * (1.0 - share) / (shape * shape);
  const double second_order =
      (a - shape) / (12.0 * a * shape) +
      skew * (5.0 / 6.0 * (1.0 + skew * shape) - 0.75 * (1.0 - share));
  return {std::exp(std::clamp(height + second_order, -60.0, 60.0)) *
              std::sqrt(a / shape),
          {shape, mode * (1.0 - skew)}};
}

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_CONDITIONAL_H_
