// L2G (Pu, Cao, Zhang, Dong and Chen): primal-dual splitting for
//   2 y'w - alpha sum log(B w) + beta |w|^2,
// unrolled, with a variational decoder in the last layer.
#include <array>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "baselines/network.h"
#include "baselines/smooth.h"
#include "baselines/variational.h"

namespace mswdro {
namespace {

constexpr Index kLayers = 20;

// A layer's inputs w and v, and what it computes from them.
struct L2gLayer {
  double gamma, alpha, beta;
  Vector w, v, r1, r2, p1, p2;
  Vector first_slope, second_slope;  // what gamma multiplies in r1 and q1
  Vector root;                       // sqrt(r2^2 + 4 gamma alpha)
};

// The parameters start with each layer's log gamma, log alpha and log beta.
class L2g final : public BaselineNetwork {
 public:
  L2g(Index nodes, bool decoder) : graph_(complete_graph(nodes)) {
    if (decoder) {
      decoder_.emplace(graph_, size_);
    }
  }

  Index size() const override { return size_; }

  Vector initial(Draws& draws) const override {
    Vector parameters = Vector::Zero(size_);
    for (Index k = 0; k < kLayers; ++k) {
      parameters(3 * k) = std::log(0.01);
    }
    if (decoder_) {
      decoder_->initialise(draws, parameters);
    }
    return parameters;
  }

  Vector rates() const override {
    // A step moves a unit's input in proportion to the number of its weights.
    Vector rates =
        Vector::Constant(size_, 0.02 / static_cast<double>(graph_.size() + 64));
    rates.head(3 * kLayers).setConstant(0.05);
    return rates;
  }

  double loss(const Vector& parameters, const std::vector<GraphExample>& batch,
              Draws& draws, Vector& gradient) override {
    double total = 0.0;
    Vector truth;
    for (const GraphExample& example : batch) {
      resize(example.covariance.rows());
      extract_weights(graph_, example.laplacian, truth);
      forward(parameters, example.covariance, &truth, draws);
      total += backward(parameters, truth, gradient);
    }
    return total;
  }

  Vector predict(const Vector& parameters, const Matrix& covariance,
                 Draws& draws, Runtime& /*runtime*/) override {
    resize(covariance.rows());
    forward(parameters, covariance, nullptr, draws);
    return layers_.back().w;
  }

 private:
  void resize(Index nodes) {
    if (nodes != graph_.nodes) {
      if (decoder_) {
        throw std::invalid_argument("L2G's decoder has another size.");
      }
      graph_ = complete_graph(nodes);
    }
  }

  Vector degrees(const Vector& weights) const {
    Vector result;
    node_degrees(graph_, weights, result);
    return result;
  }

  bool decodes(Index k) const { return decoder_ && k == kLayers - 1; }

  void forward(const Vector& parameters, const Matrix& covariance,
               const Vector* truth, Draws& draws) {
    Vector distances;  // 2 y, so that y has mean one
    edge_differences(graph_, covariance, distances);
    layers_[0].w.setZero(graph_.size());
    layers_[0].v.setZero(graph_.nodes);
    for (Index k = 0; k < kLayers; ++k) {
      L2gLayer& a = layers_[k];
      a.gamma = std::exp(parameters(3 * k));
      a.alpha = std::exp(parameters(3 * k + 1));
      a.beta = std::exp(parameters(3 * k + 2));
      a.first_slope =
          2.0 * a.beta * a.w + distances + endpoint_sums(graph_, a.v);
      a.r1 = a.w - a.gamma * a.first_slope;
      a.r2 = a.v + a.gamma * degrees(a.w);
      a.p1 = decodes(k) ? decoder_->forward(parameters, a.r1, truth, draws)
                        : a.r1.cwiseMax(0.0);
      a.root = (a.r2.array().square() + 4.0 * a.gamma * a.alpha).sqrt();
      a.p2 = (a.r2 - a.root) / 2.0;
      a.second_slope =
          2.0 * a.beta * a.p1 + distances + endpoint_sums(graph_, a.p2);
      layers_[k + 1].w = a.w - a.r1 + a.p1 - a.gamma * a.second_slope;
      layers_[k + 1].v = a.v - a.r2 + a.p2 + a.gamma * degrees(a.p1);
    }
  }

  double backward(const Vector& parameters, const Vector& truth,
                  Vector& gradient) const {
    double total = 0.0;
    double share = 1.0 / truth.squaredNorm();
    Vector d_w = Vector::Zero(graph_.size());
    Vector d_v = Vector::Zero(graph_.nodes);
    for (Index k = kLayers - 1; k >= 0; --k, share *= kLayerDiscount) {
      const L2gLayer& a = layers_[k];
      total += share * (layers_[k + 1].w - truth).squaredNorm();
      d_w += 2.0 * share * (layers_[k + 1].w - truth);

      const double shrink = 2.0 * a.gamma * a.beta;
      const Vector spread_v = endpoint_sums(graph_, d_v);
      const Vector d_p1 = (1.0 - shrink) * d_w + a.gamma * spread_v;
      const Vector d_p2 = d_v - a.gamma * degrees(d_w);
      Vector d_r1 = -d_w;
      if (decodes(k)) {
        total += share * (a.p1 - truth).squaredNorm() + decoder_->divergence();
        d_r1 += decoder_->backward(
            parameters, d_p1 + 2.0 * share * (a.p1 - truth), gradient);
      } else {
        d_r1 += through_relu(a.p1, d_p1);
      }
      const Vector scaled = d_p2.cwiseQuotient(a.root);
      const Vector d_r2 = -scaled.cwiseProduct(a.p2) - d_v;
      const Vector spread_r2 = endpoint_sums(graph_, d_r2);

      const double d_product = -a.gamma * a.alpha * scaled.sum();
      gradient(3 * k) +=
          d_product + a.gamma * (spread_v.dot(a.p1) - d_w.dot(a.second_slope) +
                                 spread_r2.dot(a.w) - d_r1.dot(a.first_slope));
      gradient(3 * k + 1) += d_product;
      gradient(3 * k + 2) -= shrink * (d_w.dot(a.p1) + d_r1.dot(a.w));
      d_w += (1.0 - shrink) * d_r1 + a.gamma * spread_r2;
      d_v += d_r2 - a.gamma * degrees(d_r1);
    }
    return total;
  }

  Graph graph_;
  Index size_ = 3 * kLayers;
  std::optional<VariationalDecoder> decoder_;
  std::array<L2gLayer, kLayers + 1> layers_{};
};

}  // namespace

std::unique_ptr<BaselineNetwork> make_l2g(Index nodes, bool decoder) {
  return std::make_unique<L2g>(nodes, decoder);
}

}  // namespace mswdro
