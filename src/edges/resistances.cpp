#include "edges/resistances.h"

#include "linalg/dense.h"

namespace mswdro {
namespace {

// A larger batch makes a faster product, and each column dearer to read.
constexpr Index kBatch = 16;

}  // namespace

void Resistances::reset(const Matrix& inverse) {
  inverse_ = inverse;
  diagonal_ = inverse.diagonal();
  left_.resize(inverse.rows(), kBatch);
  right_.resize(inverse.rows(), kBatch);
  pending_ = 0;
  node_ = -1;
}

void Resistances::current_column(Index node, Vector& out) const {
  out = inverse_.col(node);
  Index k = 0;
  for (; k + 4 <= pending_; k += 4) {
    out -= right_(node, k) * left_.col(k) +
           right_(node, k + 1) * left_.col(k + 1) +
           right_(node, k + 2) * left_.col(k + 2) +
           right_(node, k + 3) * left_.col(k + 3);
  }
  for (; k < pending_; ++k) {
    out -= right_(node, k) * left_.col(k);
  }
}

void Resistances::update(Edge edge, double change) {
  const double gain = change / (1.0 + change * across(edge));
  current_column(edge.high, other_);
  auto left = left_.col(pending_);
  auto right = right_.col(pending_);
  left = column_ - other_;
  right = gain * left;
  diagonal_ -= left.cwiseProduct(right);
  column_ -= right(edge.low) * left;
  if (++pending_ == kBatch) {
    multiply_add(left_, kPlain, right_, kTransposed, inverse_, -1.0);
    pending_ = 0;
  }
}

}  // namespace mswdro
