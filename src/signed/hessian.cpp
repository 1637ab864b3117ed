#include "signed/hessian.h"

#include "linalg/dense.h"

namespace mswdro {
namespace {

// Bounds the cost of one step. A caller that
// asks for more than the rough reduction gets ten times as many.
constexpr int kMaxIterations = 200;
constexpr double kRoughReduction = 1e-4;
// A scalar loop over the edges beats the vector kernels where a node has fewer
// than one in this many of the others for neighbours.
constexpr Index kSparseShare = 12;

}  // namespace

void SignedHessian::reset(const SignedObjective& objective,
                          const Matrix& precision,
                          const std::vector<Edge>& edges) {
  objective_ = &objective;
  precision_ = &precision;
  nodes_ = precision.rows();
  const Matrix& w = objective.inverse;
  position_.resize(nodes_ + static_cast<Index>(edges.size()));
  diagonal_.resize(position_.size());
  position_.head(nodes_) = precision.diagonal();
  diagonal_.head(nodes_) = w.diagonal().cwiseAbs2();
  Index k = nodes_;
  for (const auto [low, high] : edges) {
    position_(k) = precision(high, low);
    diagonal_(k++) = w(low, low) * w(high, high) + w(high, low) * w(high, low);
  }
  diagonal_.array() += objective.ridge;
  pattern_.reset(nodes_, edges);
  pattern_.fill(position_.data() + nodes_);
  precision_slots_ = pattern_.values;
  product_.resize(nodes_, nodes_);
}

void SignedHessian::sandwich(const Matrix& a, const Vector& x, Vector& out) {
  out.resize(x.size());
  column_ = -x.head(nodes_);
  SparseView negated = pattern_.fill(x.data() + nodes_);
  negated.diagonal = column_.data();
  native_backend().times_laplacian(const_view(a), negated, view(product_));
  transposed_ = product_.transpose();
  native_backend().sampled_product(const_view(a), const_view(transposed_),
                                   negated, out.data(), out.data() + nodes_);
  out = -out;
}

// The same for a = K, whose entries lie in the working set too.
void SignedHessian::sparse_sandwich(const Vector& x, Vector& out) {
  out.resize(x.size());
  const SparseView graph = pattern_.fill(x.data() + nodes_);
  const auto add_column = [&](Index node, double factor) {
    column_(node) += factor * x(node);
    for (int s = graph.start[node]; s < graph.start[node + 1]; ++s) {
      column_(graph.neighbour[s]) += factor * graph.value[s];
    }
  };
  const auto times_row = [&](Index node) {
    double sum = position_(node) * column_(node);
    for (int s = graph.start[node]; s < graph.start[node + 1]; ++s) {
      sum += precision_slots_[s] * column_(graph.neighbour[s]);
    }
    return sum;
  };
  Index k = nodes_;
  for (Index j = 0; j < nodes_; ++j) {
    column_.setZero(nodes_);
    add_column(j, position_(j));
    for (int s = graph.start[j]; s < graph.start[j + 1]; ++s) {
      if (precision_slots_[s] != 0.0) {
        add_column(graph.neighbour[s], precision_slots_[s]);
      }
    }
    out(j) = times_row(j);
    for (int s = graph.start[j]; s < graph.start[j + 1]; ++s) {
      if (graph.neighbour[s] > j) {
        out(k++) = times_row(graph.neighbour[s]);
      }
    }
  }
}

// H X = K^-1 X K^-1 + the norm's term.
void SignedHessian::apply(const Vector& x, Vector& out) {
  sandwich(objective_->inverse, x, out);
  if (objective_->ridge > 0.0) {
    const double along = dot(position_, x) / objective_->norm;
    out += objective_->ridge * (x - along / objective_->norm * position_);
  }
}

// K R K inverts the determinant's Hessian exactly where every pair is free.
void SignedHessian::precondition(const Vector& residual, Vector& out) {
  const Vector& free = *free_;
  masked_ = residual.cwiseProduct(free);
  if (2 * (free.size() - nodes_) * kSparseShare < nodes_ * nodes_) {
    sparse_sandwich(masked_, out);
  } else {
    sandwich(*precision_, masked_, out);
  }
  out.array() *= free.array();
}

void SignedHessian::solve(const Vector& free, double reduction, Vector& x,
                          Vector& residual) {
  free_ = &free;
  const int most = kMaxIterations * (reduction < kRoughReduction ? 10 : 1);
  gradients_.solve(*this, reduction, most, x, residual);
}

}  // namespace mswdro
