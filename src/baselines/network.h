// What the three neural baselines share. A network's parameters are one
// vector, so that Adam and R treat them all alike. GLAD (Shrivastava et al.,
// 2020) and L2G (Pu et al., 2021) unroll a solver, and DeepGraph (Belilovsky et
// al., 2017) convolves the correlations; each has its backward pass written
// out.
#ifndef MSWDRO_BASELINES_NETWORK_H_
#define MSWDRO_BASELINES_NETWORK_H_

#include <memory>
#include <vector>

#include "linalg/types.h"
#include "runtime/draws.h"
#include "runtime/runtime.h"

namespace mswdro {

// A covariance of contrasts with unit mean variance, and its graph in the same
// units.
struct GraphExample {
  Matrix covariance;
  Matrix laplacian;
};

class BaselineNetwork {
 public:
  virtual ~BaselineNetwork() = default;

  virtual Index size() const = 0;
  virtual Vector initial(Draws& draws) const = 0;
  // Adam's step size for each parameter.
  virtual Vector rates() const = 0;

  // The loss summed over the batch. Its gradient is added to `gradient`.
  virtual double loss(const Vector& parameters,
                      const std::vector<GraphExample>& batch, Draws& draws,
                      Vector& gradient) = 0;

  // Stores what the last batch showed and no gradient carries.
  virtual void remember(int /*step*/, Vector& /*parameters*/) const {}

  // A weight or score for each pair. Negative ones mean no edge.
  virtual Vector predict(const Vector& parameters, const Matrix& covariance,
                         Draws& draws, Runtime& runtime) = 0;
};

std::unique_ptr<BaselineNetwork> make_glad();
std::unique_ptr<BaselineNetwork> make_l2g(Index nodes, bool decoder);
std::unique_ptr<BaselineNetwork> make_deepgraph(int permutations);

// Each layer's share of an unrolled loss, relative to the next layer's.
constexpr double kLayerDiscount = 0.9;

// W x + b for each column x. It takes its place at the end of the parameters,
// whose count `size` grows.
class Affine {
 public:
  Affine(Index inputs, Index outputs, Index& size);

  // Weights of variance gain^2 / inputs.
  void initialise(double gain, Draws& draws, Vector& parameters) const;
  Matrix forward(const Vector& parameters, const ConstMatrixRef& input) const;
  // Adds to `gradient`, and returns the gradient in the input.
  Matrix backward(const Vector& parameters, const ConstMatrixRef& input,
                  const ConstMatrixRef& upstream, Vector& gradient) const;

  Eigen::Map<Matrix> weights(Vector& parameters) const {
    return {parameters.data() + offset_, outputs_, inputs_};
  }
  Eigen::Map<const Matrix> weights(const Vector& parameters) const {
    return {parameters.data() + offset_, outputs_, inputs_};
  }
  Eigen::Map<Vector> bias(Vector& parameters) const {
    return {parameters.data() + offset_ + outputs_ * inputs_, outputs_};
  }

 private:
  Index inputs_;
  Index outputs_;
  Index offset_;
};

Matrix sigmoid(const Matrix& x);
Matrix hyperbolic_tangent(const Matrix& x);

// The gradient in an activation's input, from its output.
Matrix through_tanh(const Matrix& output, const Matrix& upstream);
Matrix through_relu(const Matrix& output, const Matrix& upstream);

// out(i, j) = a(order[i], order[j])
Matrix reorder(const Matrix& a, const std::vector<Index>& order);

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_NETWORK_H_
