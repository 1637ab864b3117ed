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
// So many entries are factored in a few hundredths of a second.
constexpr Index kMaxDense = 1000;

}  // namespace

void SignedHessian::reset(const SignedObjective& objective,
                          const Matrix& precision,
                          const std::vector<Edge>& edges, bool stiff) {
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
  dense_.resize(0, 0);
  if (stiff && position_.size() <= kMaxDense) {
    form(edges);
  }
}

// Its lower triangle, in the entries' own coordinates, where an edge counts
// twice. The norm's term of rank one is left to the conjugate gradients.
void SignedHessian::form(const std::vector<Edge>& edges) {
  const Matrix& w = objective_->inverse;
  const auto ends = [&](Index k) {
    return k < nodes_ ? Edge{static_cast<int>(k), static_cast<int>(k)}
                      : edges[k - nodes_];
  };
  dense_.resize(position_.size(), position_.size());
  for (Index b = 0; b < dense_.cols(); ++b) {
    const auto [i, j] = ends(b);
    for (Index a = b; a < dense_.rows(); ++a) {
      const auto [k, l] = ends(a);
      dense_(a, b) =
          (w(i, k) * w(j, l) + w(i, l) * w(j, k)) * copies(a) * copies(b) / 2.0;
    }
    dense_(b, b) += copies(b) * objective_->ridge;
  }
}

// Rounding can leave it indefinite, and then its diagonal is raised.
void SignedHessian::factor() {
  chosen_.clear();
  for (Index k = 0; k < free_->size(); ++k) {
    if ((*free_)(k) > 0.0) {
      chosen_.push_back(k);
    }
  }
  const auto count = static_cast<Index>(chosen_.size());
  factor_.resize(count, count);
  double damping = 1e-15;
  do {
    for (Index b = 0; b < count; ++b) {
      for (Index a = b; a < count; ++a) {
        factor_(a, b) = dense_(chosen_[a], chosen_[b]);
      }
    }
    factor_.diagonal() *= 1.0 + damping;
    damping *= 10.0;
  } while (!cholesky(factor_) && damping < 1.0);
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

// Without a factor: K R K inverts the determinant's Hessian exactly where every
// pair is free.
void SignedHessian::precondition(const Vector& residual, Vector& out) {
  const Vector& free = *free_;
  if (factors()) {
    masked_.resize(factor_.rows());
    for (Index a = 0; a < masked_.size(); ++a) {
      masked_(a) = copies(chosen_[a]) * residual(chosen_[a]);
    }
    cholesky_solve(factor_, masked_);
    out.setZero(free.size());
    for (Index a = 0; a < masked_.size(); ++a) {
      out(chosen_[a]) = masked_(a);
    }
    return;
  }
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
  if (factors()) {
    factor();
  }
  const int most = kMaxIterations * (reduction < kRoughReduction ? 10 : 1);
  gradients_.solve(*this, reduction, most, x, residual);
}

}  // namespace mswdro
