#include "laplacian/hessian.h"

#include <algorithm>

#include "linalg/dense.h"

namespace mswdro {
namespace {

// Bounds the cost of one step.
constexpr int kMaxIterations = 200;

}  // namespace

// Two edges that meet at node i couple by about 1 / degree_i^2, which makes N
// directions far stiffer than the rest. The preconditioner is therefore
//   diag(edge_part) + B' diag(node_part) B,
// with B the unsigned incidence matrix and the Hessian's own diagonal.
void Hessian::reset(const Problem& problem, const Objective& objective,
                    const Vector& weights, const std::vector<Index>& working,
                    double damping) {
  damping_ = damping;
  const Graph& graph = *problem.graph;
  objective_ = &objective;
  ridge_ = problem.epsilon / objective.norm;
  for (Vector* v : {&diagonal_, &norm_gradient_, &edge_part_, &edge_inverse_}) {
    v->resize(graph.size());
  }
  const Vector& degrees = objective.degrees;
  node_part_ = degrees.array().square().inverse() + ridge_;
  edges_.clear();
  for (const Index e : working) {
    const Index k = size();
    const auto [low, high] = graph.edges[e];
    const double curvature = objective.resistance(e) * objective.resistance(e);
    diagonal_(k) = curvature + 4.0 * ridge_;
    edge_part_(k) = std::max(diagonal_(k) - node_part_(low) - node_part_(high),
                             0.1 * diagonal_(k)) +
                    damping * diagonal_(k);
    norm_gradient_(k) =
        (degrees(low) + degrees(high) + 2.0 * weights(e)) / objective.norm;
    edges_.push_back(graph.edges[e]);
  }
  pattern_.reset(graph.nodes, edges_);
  product_.resize(graph.nodes, graph.nodes);
  node_work_.resize(graph.nodes);
}

// H x = z(A L(x) A) + the norm's term, with A the inverse of L.
void Hessian::apply(const ConstSpan& x, Span out) {
  const Matrix& inverse = objective_->inverse;
  const SparseView graph = pattern_.fill(x.data());
  native_backend().times_laplacian(const_view(inverse), graph, view(product_));
  transposed_ = product_.transpose();
  native_backend().sampled_product(const_view(inverse), const_view(transposed_),
                                   graph, node_work_.data(), out.data());
  out *= -2.0;
  if (ridge_ > 0.0) {
    for (Index k = 0; k < size(); ++k) {
      node_work_(edges_[k].low) += ridge_ * x(k);
      node_work_(edges_[k].high) += ridge_ * x(k);
    }
    const auto along = norm_gradient_.head(size());
    out += ridge_ * (2.0 * x - along.dot(x) * along);
  }
  for (Index k = 0; k < size(); ++k) {
    out(k) += node_work_(edges_[k].low) + node_work_(edges_[k].high) +
              damping_ * diagonal_(k) * x(k);
  }
}

// By Woodbury's identity, the preconditioner's inverse needs one N x N system.
void Hessian::factor_preconditioner(const ConstSpan& free) {
  edge_inverse_.head(size()) = free.cwiseQuotient(edge_part_.head(size()));
  node_system_ = node_part_.cwiseInverse().asDiagonal();
  for (Index k = 0; k < size(); ++k) {
    const auto [low, high] = edges_[k];
    node_system_(low, low) += edge_inverse_(k);
    node_system_(high, high) += edge_inverse_(k);
    node_system_(high, low) = edge_inverse_(k);
  }
  // Diagonally dominant, so this cannot fail.
  cholesky(node_system_);
}

void Hessian::precondition(const ConstSpan& residual, Span out) {
  out = residual.cwiseProduct(edge_inverse_.head(size()));
  node_sums_.setZero(node_part_.size());
  for (Index k = 0; k < size(); ++k) {
    node_sums_(edges_[k].low) += out(k);
    node_sums_(edges_[k].high) += out(k);
  }
  cholesky_solve(node_system_, node_sums_);
  for (Index k = 0; k < size(); ++k) {
    out(k) -= edge_inverse_(k) *
              (node_sums_(edges_[k].low) + node_sums_(edges_[k].high));
  }
}

void Hessian::solve(const ConstSpan& free, double reduction, Span x,
                    Span residual) {
  factor_preconditioner(free);
  gradients_.solve(*this, reduction, kMaxIterations, x, residual);
}

}  // namespace mswdro
