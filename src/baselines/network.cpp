#include "baselines/network.h"

#include <cmath>

#include "linalg/dense.h"

namespace mswdro {

Affine::Affine(Index inputs, Index outputs, Index& size)
    : inputs_(inputs), outputs_(outputs), offset_(size) {
  size += outputs * (inputs + 1);
}

void Affine::initialise(double gain, Draws& draws, Vector& parameters) const {
  parameters.segment(offset_, outputs_ * inputs_) =
      gain / std::sqrt(static_cast<double>(inputs_)) *
      draws.normals<Vector>(outputs_ * inputs_);
}

Matrix Affine::forward(const Vector& parameters,
                       const ConstMatrixRef& input) const {
  Matrix output;
  multiply(weights(parameters), kPlain, input, kPlain, output);
  output.colwise() +=
      parameters.segment(offset_ + outputs_ * inputs_, outputs_);
  return output;
}

Matrix Affine::backward(const Vector& parameters, const ConstMatrixRef& input,
                        const ConstMatrixRef& upstream,
                        Vector& gradient) const {
  multiply_add(upstream, kPlain, input, kTransposed, weights(gradient));
  bias(gradient) += upstream.rowwise().sum();
  Matrix downstream;
  multiply(weights(parameters), kTransposed, upstream, kPlain, downstream);
  return downstream;
}

Matrix sigmoid(const Matrix& x) { return (1.0 + (-x.array()).exp()).inverse(); }

// Eigen vectorises exp, but not tanh.
Matrix hyperbolic_tangent(const Matrix& x) {
  return 2.0 * sigmoid(2.0 * x).array() - 1.0;
}

Matrix through_tanh(const Matrix& output, const Matrix& upstream) {
  return upstream.array() * (1.0 - output.array().square());
}

Matrix through_relu(const Matrix& output, const Matrix& upstream) {
  return upstream.array() * (output.array() > 0.0).cast<double>();
}

Matrix reorder(const Matrix& a, const std::vector<Index>& order) {
  Matrix out(a.rows(), a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      out(i, j) = a(order[i], order[j]);
    }
  }
  return out;
}

}  // namespace mswdro
