#include "baselines/variational.h"

#include "linalg/dense.h"

namespace mswdro {
namespace {

constexpr Index kLatent = 16;

Index hidden_units(const Graph& graph) { return 4 * graph.size() / 3; }

}  // namespace

VariationalDecoder::VariationalDecoder(const Graph& graph, Index& size)
    : graph_(graph),
      first_(1, 32, size),
      second_(32, 64, size),
      moments_(64, 2 * kLatent, size),
      hidden_(graph.size() + kLatent, hidden_units(graph), size),
      output_(hidden_units(graph), graph.size(), size) {}

// The decoder starts near the identity, so that it need not learn that from a
// few graphs before it can improve on it.
void VariationalDecoder::initialise(Draws& draws, Vector& parameters) const {
  first_.initialise(0.3, draws, parameters);
  second_.initialise(1.0, draws, parameters);
  for (const Affine* layer : {&moments_, &hidden_, &output_}) {
    layer->initialise(0.01, draws, parameters);
  }
  hidden_.weights(parameters).diagonal().head(graph_.size()).array() += 0.5;
  output_.weights(parameters).diagonal().array() += 2.0;
}

// Two graph convolutions of the degrees, with a column per node, by Kipf and
// Welling's normalised adjacency of the binarised graph.
VariationalDecoder::Embedding VariationalDecoder::embed(
    const Vector& parameters, const Vector& weights) const {
  Embedding e;
  build_laplacian(graph_, (weights.array() > 0.0).cast<double>(), e.mixing);
  const Vector degrees = e.mixing.diagonal();
  const Vector scale = (degrees.array() + 1.0).rsqrt();
  e.mixing.diagonal().setOnes();
  e.mixing = scale.asDiagonal() * e.mixing.cwiseAbs() * scale.asDiagonal();
  multiply(degrees, kTransposed, e.mixing, kPlain, e.degrees);
  e.first = first_.forward(parameters, e.degrees).cwiseMax(0.0);
  multiply(e.first, kPlain, e.mixing, kPlain, e.mixed);
  e.second = second_.forward(parameters, e.mixed).cwiseMax(0.0);
  return e;
}

void VariationalDecoder::backward(const Vector& parameters,
                                  const Embedding& embedding,
                                  const Vector& upstream,
                                  Vector& gradient) const {
  const Matrix d_mixed = second_.backward(
      parameters, embedding.mixed,
      through_relu(embedding.second, upstream.replicate(1, graph_.nodes)),
      gradient);
  Matrix d_first;
  multiply(d_mixed, kPlain, embedding.mixing, kPlain, d_first);
  first_.backward(parameters, embedding.degrees,
                  through_relu(embedding.first, d_first), gradient);
}

Vector VariationalDecoder::forward(const Vector& parameters,
                                   const Vector& estimate, const Vector* truth,
                                   Draws& draws) {
  Vector latent = draws.normals<Vector>(kLatent);
  if (truth != nullptr) {
    of_truth_ = embed(parameters, *truth);
    of_estimate_ = embed(parameters, estimate);
    difference_ = (of_truth_.second - of_estimate_.second).rowwise().sum();
    const Vector moments = moments_.forward(parameters, difference_);
    mean_ = moments.head(kLatent);
    log_variance_ = moments.tail(kLatent);
    deviation_ = (log_variance_.array() / 2.0).exp() * latent.array();
    latent = mean_ + deviation_;
  }
  input_.resize(graph_.size() + kLatent);
  input_ << estimate, latent;
  units_ = hyperbolic_tangent(hidden_.forward(parameters, input_));
  result_ = output_.forward(parameters, units_).cwiseMax(0.0);
  return result_;
}

// KL(N(mean, variance), N(0, I))
double VariationalDecoder::divergence() const {
  const auto logs = log_variance_.array();
  return (mean_.squaredNorm() + (logs.exp() - logs - 1.0).sum()) / 2.0;
}

Vector VariationalDecoder::backward(const Vector& parameters,
                                    const Vector& upstream,
                                    Vector& gradient) const {
  const Matrix d_units = output_.backward(
      parameters, units_, through_relu(result_, upstream), gradient);
  const Vector d_input = hidden_.backward(
      parameters, input_, through_tanh(units_, d_units), gradient);
  const Vector d_latent = d_input.tail(kLatent);
  Vector d_moments(2 * kLatent);
  d_moments.head(kLatent) = d_latent + mean_;
  d_moments.tail(kLatent) = (d_latent.array() * deviation_.array() +
                             log_variance_.array().exp() - 1.0) /
                            2.0;
  const Vector d_difference =
      moments_.backward(parameters, difference_, d_moments, gradient);
  backward(parameters, of_truth_, d_difference, gradient);
  backward(parameters, of_estimate_, -d_difference, gradient);
  return d_input.head(graph_.size());
}

}  // namespace mswdro
