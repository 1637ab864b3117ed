// DeepGraph (Belilovsky, Kastner, Varoquaux and Blaschko): a convolutional
// network from a correlation matrix to a score for each edge.
#include <algorithm>
#include <cmath>

#include "baselines/convolution.h"
#include "baselines/network.h"
#include "laplacian/problem.h"

namespace mswdro {
namespace {

constexpr Index kChannels = 50;
constexpr double kVarianceFloor = 1e-5;

// The entries of a_ij / sqrt(a_ii a_jj), as an image of one channel.
Matrix correlation_image(const Matrix& a) {
  const Vector scale = a.diagonal().array().max(1e-300).rsqrt();
  const Matrix scaled = scale.asDiagonal() * a * scale.asDiagonal();
  return Eigen::Map<const Matrix>(scaled.data(), 1, scaled.size());
}

// relu(batchnorm(convolution)). The vectors of matrices have one per example.
struct ConvolutionBlock {
  // Batch normalisation's parameters. The last two are running averages.
  enum Part { kGain, kShift, kMean, kVariance };

  ConvolutionBlock(Index inputs, Index dilation, Index& size)
      : convolution(inputs, kChannels, dilation, size), offset(size) {
    size += 4 * kChannels;
  }

  template <typename Parameters>
  auto part(Parameters& parameters, Part which) const {
    return parameters.segment(offset + which * kChannels, kChannels).array();
  }

  void activate(const Vector& parameters, const Matrix& standard,
                Matrix& out) const {
    out = ((standard.array().colwise() * part(parameters, kGain)).colwise() +
           part(parameters, kShift))
              .max(0.0);
  }

  void standardise(Matrix& image) const {
    const Eigen::ArrayXd scale = (variance + kVarianceFloor).rsqrt();
    image = (image.array().colwise() - mean).colwise() * scale;
  }

  void forward(const Vector& parameters, const std::vector<Index>& nodes,
               const std::vector<Matrix>& images) {
    for (std::vector<Matrix>* store : {&stacked, &standard, &output}) {
      store->resize(images.size());
    }
    mean.setZero(kChannels);
    variance.setZero(kChannels);
    pixels = 0.0;
    for (std::size_t b = 0; b < images.size(); ++b) {
      convolution.forward(parameters, images[b], nodes[b], stacked[b],
                          standard[b]);
      for (Index p = 0; p < standard[b].cols(); ++p, pixels += 1.0) {
        mean += standard[b].col(p).array();
        variance += standard[b].col(p).array().square();
      }
    }
    mean /= pixels;
    variance = (variance / pixels - mean.square()).max(0.0);
    for (std::size_t b = 0; b < images.size(); ++b) {
      standardise(standard[b]);
      activate(parameters, standard[b], output[b]);
    }
  }

  // Replaces `upstream` by the gradient in the images.
  void backward(const Vector& parameters, const std::vector<Index>& nodes,
                std::vector<Matrix>& upstream, Vector& gradient) {
    Eigen::ArrayXd d_gain = Eigen::ArrayXd::Zero(kChannels);
    Eigen::ArrayXd d_shift = d_gain;
    for (std::size_t b = 0; b < upstream.size(); ++b) {
      upstream[b] = through_relu(output[b], upstream[b]);
      for (Index p = 0; p < upstream[b].cols(); ++p) {
        d_gain += upstream[b].col(p).array() * standard[b].col(p).array();
        d_shift += upstream[b].col(p).array();
      }
    }
    part(gradient, kGain) += d_gain;
    part(gradient, kShift) += d_shift;
    d_gain /= pixels;
    d_shift /= pixels;
    const Eigen::ArrayXd scale =
        part(parameters, kGain) * (variance + kVarianceFloor).rsqrt();
    for (std::size_t b = 0; b < upstream.size(); ++b) {
      for (Index p = 0; p < upstream[b].cols(); ++p) {
        upstream[b].col(p) = scale * (upstream[b].col(p).array() - d_shift -
                                      d_gain * standard[b].col(p).array());
      }
      convolution.backward(parameters, nodes[b], stacked[b], upstream[b],
                           gradient);
    }
  }

  PairConvolution convolution;
  Index offset;
  double pixels = 0.0;
  Eigen::ArrayXd mean, variance;
  std::vector<Matrix> stacked, standard, output;
};

class DeepGraph final : public BaselineNetwork {
  using Block = ConvolutionBlock;

 public:
  explicit DeepGraph(int permutations) : permutations_(permutations) {
    blocks_.emplace_back(1, 1, size_);
    for (int k = 0; k < 4; ++k) {
      blocks_.emplace_back(kChannels, 5, size_);
    }
  }

  Index size() const override { return size_; }

  Vector initial(Draws& draws) const override {
    Vector parameters = Vector::Zero(size_);
    head_.initialise(0.3, draws, parameters);
    // Most partial correlations are near zero.
    head_.bias(parameters).setConstant(-3.0);
    for (const Block& block : blocks_) {
      block.convolution.initialise(draws, parameters);
      block.part(parameters, Block::kGain).setOnes();
      block.part(parameters, Block::kVariance).setOnes();
    }
    return parameters;
  }

  Vector rates() const override { return Vector::Constant(size_, 0.003); }

  double loss(const Vector& parameters, const std::vector<GraphExample>& batch,
              Draws& /*draws*/, Vector& gradient) override {
    std::vector<Index> nodes;
    std::vector<Matrix> images;
    for (const GraphExample& example : batch) {
      nodes.push_back(example.covariance.rows());
      images.push_back(correlation_image(example.covariance));
    }
    const std::vector<Matrix>* features = &images;
    for (Block& block : blocks_) {
      block.forward(parameters, nodes, *features);
      features = &block.output;
    }
    double total = 0.0;
    std::vector<Matrix> upstream;
    for (std::size_t b = 0; b < batch.size(); ++b) {
      const Index n = nodes[b];
      const Matrix logit = head_.forward(parameters, (*features)[b]);
      const Matrix truth = correlation_image(batch[b].laplacian).cwiseAbs();
      Matrix share =
          Matrix::Constant(1, n * n, 1.0 / static_cast<double>(n * (n - 1)));
      Eigen::Map<Matrix>(share.data(), n, n).diagonal().setZero();
      // The cross-entropy is log(1 + exp(logit)) - truth logit.
      const auto x = logit.array();
      total += inner(share,
                     x.max(0.0) + (-x.abs()).exp().log1p() - truth.array() * x);
      upstream.push_back(
          head_.backward(parameters, (*features)[b],
                         share.cwiseProduct(sigmoid(logit) - truth), gradient));
    }
    for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) {
      block->backward(parameters, nodes, upstream, gradient);
    }
    return total;
  }

  void remember(int step, Vector& parameters) const override {
    const double share = std::max(0.1, 1.0 / step);
    for (const Block& block : blocks_) {
      auto mean = block.part(parameters, Block::kMean);
      auto variance = block.part(parameters, Block::kVariance);
      mean += share * (block.mean - mean);
      variance += share * (block.variance - variance);
    }
  }

  Vector predict(const Vector& parameters, const Matrix& covariance,
                 Draws& draws, Runtime& runtime) override {
    const Index n = covariance.rows();
    Matrix scores = Matrix::Zero(n, n);
    Matrix image, stacked, sums;
    for (int round = 0; round < permutations_; ++round) {
      const std::vector<Index> order = draws.sample(n, n);
      image = correlation_image(reorder(covariance, order));
      for (Block& block : blocks_) {
        runtime.checkpoint();
        block.mean = block.part(parameters, Block::kMean);
        block.variance = block.part(parameters, Block::kVariance);
        block.convolution.forward(parameters, image, n, stacked, sums);
        block.standardise(sums);
        block.activate(parameters, sums, image);
      }
      const Matrix score = sigmoid(head_.forward(parameters, image));
      for (Index p = 0; p < n * n; ++p) {
        scores(order[p % n], order[p / n]) += score(0, p);
      }
    }
    Vector weights;
    extract_weights(complete_graph(n),
                    (scores + scores.transpose()) / (-2.0 * permutations_),
                    weights);
    return weights;
  }

 private:
  int permutations_;
  Index size_ = 0;
  Affine head_{kChannels, 1, size_};
  std::vector<Block> blocks_;
};

}  // namespace

std::unique_ptr<BaselineNetwork> make_deepgraph(int permutations) {
  return std::make_unique<DeepGraph>(permutations);
}

}  // namespace mswdro
