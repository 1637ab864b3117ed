#include "baselines/convolution.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense.h"

namespace mswdro {

// The weights are one matrix: F's nine taps side by side, and then G's. Batch
// normalisation follows, so a bias would do nothing.
PairConvolution::PairConvolution(Index inputs, Index outputs, Index dilation,
                                 Index& size)
    : inputs_(inputs), outputs_(outputs), dilation_(dilation), offset_(size) {
  size += 18 * inputs * outputs;
}

// The nodes' order is arbitrary, so a pixel's neighbours start as noise to it.
// With all taps alike, that noise hides the signal for thousands of steps.
void PairConvolution::initialise(Draws& draws, Vector& parameters) const {
  const Index tap = inputs_ * outputs_;
  auto weights = parameters.segment(offset_, 18 * tap);
  weights =
      draws.normals<Vector>(18 * tap) / std::sqrt(static_cast<double>(inputs_));
  weights *= 0.02;
  weights.segment(4 * tap, tap) *= 50.0;
}

PairConvolution::Overlap PairConvolution::overlap(Index tap,
                                                  Index nodes) const {
  const Index shift = std::clamp((tap - 1) * dilation_, -nodes, nodes);
  return {std::max(-shift, Index{0}), std::max(shift, Index{0}),
          nodes - std::abs(shift)};
}

Matrix PairConvolution::diagonal_patches(const Matrix& stacked,
                                         Index nodes) const {
  const Index height = 3 * inputs_;
  Matrix patches = Matrix::Zero(3 * height, nodes);
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    for (Index k = 0; k < count; ++k) {
      patches.col(first + k).segment(tap * height, height) =
          stacked.col(first + k + nodes * (source + k));
    }
  }
  return patches;
}

void PairConvolution::forward(const Vector& parameters, const Matrix& image,
                              Index nodes, Matrix& stacked,
                              Matrix& output) const {
  const Index height = 3 * inputs_;
  const Eigen::Map<const Matrix> weights(parameters.data() + offset_, outputs_,
                                         6 * height);
  stacked.setZero(height, image.cols());
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    for (Index j = 0; j < nodes; ++j) {
      stacked.block(tap * inputs_, first + nodes * j, inputs_, count) =
          image.middleCols(source + nodes * j, count);
    }
  }
  Matrix diagonal;
  multiply(weights.rightCols(3 * height), kPlain,
           diagonal_patches(stacked, nodes), kPlain, diagonal);
  output.resize(outputs_, image.cols());
  for (Index j = 0; j < nodes; ++j) {
    output.middleCols(nodes * j, nodes) = diagonal.colwise() + diagonal.col(j);
  }
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    if (count > 0) {
      multiply_add(weights.middleCols(tap * height, height), kPlain,
                   stacked.middleCols(nodes * source, nodes * count), kPlain,
                   output.middleCols(nodes * first, nodes * count));
    }
  }
}

void PairConvolution::backward(const Vector& parameters, Index nodes,
                               Matrix& stacked, Matrix& upstream,
                               Vector& gradient) const {
  const Index height = 3 * inputs_;
  const Eigen::Map<const Matrix> weights(parameters.data() + offset_, outputs_,
                                         6 * height);
  Eigen::Map<Matrix> d_weights(gradient.data() + offset_, outputs_, 6 * height);
  Matrix d_diagonal = Matrix::Zero(outputs_, nodes);
  for (Index j = 0; j < nodes; ++j) {
    d_diagonal += upstream.middleCols(nodes * j, nodes);
    d_diagonal.col(j) += upstream.middleCols(nodes * j, nodes).rowwise().sum();
  }
  multiply_add(d_diagonal, kPlain, diagonal_patches(stacked, nodes),
               kTransposed, d_weights.rightCols(3 * height));
  Matrix d_patches;
  multiply(weights.rightCols(3 * height), kTransposed, d_diagonal, kPlain,
           d_patches);
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    if (count > 0) {
      multiply_add(upstream.middleCols(nodes * first, nodes * count), kPlain,
                   stacked.middleCols(nodes * source, nodes * count),
                   kTransposed, d_weights.middleCols(tap * height, height));
    }
  }
  Matrix& d_stacked = stacked.setZero();
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    if (count > 0) {
      multiply_add(weights.middleCols(tap * height, height), kTransposed,
                   upstream.middleCols(nodes * first, nodes * count), kPlain,
                   d_stacked.middleCols(nodes * source, nodes * count));
    }
    for (Index k = 0; k < count; ++k) {
      d_stacked.col(first + k + nodes * (source + k)) +=
          d_patches.col(first + k).segment(tap * height, height);
    }
  }
  upstream.setZero(inputs_, nodes * nodes);
  for (Index tap = 0; tap < 3; ++tap) {
    const auto [first, source, count] = overlap(tap, nodes);
    for (Index j = 0; j < nodes; ++j) {
      upstream.middleCols(source + nodes * j, count) +=
          d_stacked.block(tap * inputs_, first + nodes * j, inputs_, count);
    }
  }
}

}  // namespace mswdro
