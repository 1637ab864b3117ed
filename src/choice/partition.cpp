#include "choice/partition.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "linalg/dense.h"
#include "linalg/softmax.h"

namespace mswdro {
namespace {

// Of a member's correlation with its cluster's graph, without sampling noise.
// A site falls out of its cluster at about a quarter.
constexpr double kLoading = 0.75;
constexpr double kLoadingSpread = 0.2;
// Clusters whose graphs correlate more than the last of these are one.
constexpr std::array<double, 5> kCorrelations{0.0, 0.2, 0.4, 0.55, 0.7};
constexpr int kPasses = 6;
// A mixture of more is better served by one graph and each site's own rates.
constexpr int kMaxChanges = 12;

using Sites = std::vector<Index>;

class Mixture {
 public:
  // A cluster's number is below that of the sites.
  Mixture(const Likeness& likeness, Sites start)
      : cluster(std::move(start)),
        likeness_(&likeness),
        count_(likeness.pairs.size()),
        loading_(kLoading * likeness.reliability.cwiseSqrt()),
        cost_(Vector::Zero(count_)) {}

  // Fits each site's loading in turn. Those that are `free` may move.
  void settle(const std::vector<bool>& free, Runtime& runtime) {
    tally();
    for (int pass = 0; pass < kPasses; ++pass) {
      runtime.checkpoint();
      for (Index m = 0; m < count_; ++m) {
        place(m, pass > 0 && free[m]);
      }
    }
  }

  // The log odds of each cluster for a site. One empty one stands for none.
  Vector place(Index m, bool free) {
    const Vector inner = products(m);
    enter(m, inner, -1.0);
    Vector odds = Vector::Constant(count_, -1e300);
    Index none = cluster[m];
    if (size_(none) > 0.5) {
      size_.minCoeff(&none);
    }
    for (Index c = 0; c < count_; ++c) {
      if (size_(c) > 0.5 || c == none) {
        odds(c) = member(m, c, inner(c)).odds;
      }
    }
    if (free) {
      odds.maxCoeff(&cluster[m]);
    }
    const Member chosen = member(m, cluster[m], inner(cluster[m]));
    loading_(m) = chosen.loading;
    cost_(m) = chosen.cost;
    enter(m, inner, 1.0);
    return odds;
  }

  std::vector<Sites> members(std::size_t at_least) const {
    std::vector<Sites> all(cluster.size());
    for (Index m = 0; m < count_; ++m) {
      all[cluster[m]].push_back(m);
    }
    all.erase(
        std::remove_if(all.begin(), all.end(),
                       [&](const Sites& s) { return s.size() < at_least; }),
        all.end());
    return all;
  }

  double log_posterior() const;

  // The clusters, once `sites` are cut along their strongest residual factor.
  Sites split(const Sites& sites) const;

  Sites cluster;

 private:
  struct Member {
    double loading, cost, odds;
  };

  double noise(Index m) const { return 1.0 - loading_(m) * loading_(m); }
  double weight(Index m) const { return loading_(m) / noise(m); }

  // With each cluster's weighted sum of its other sites.
  Vector products(Index m) const {
    Vector inner = Vector::Zero(count_);
    for (Index other = 0; other < count_; ++other) {
      inner(cluster[other]) +=
          other == m ? 0.0 : weight(other) * likeness_->correlation(other, m);
    }
    return inner;
  }

  void enter(Index m, const Vector& inner, double sign) {
    size_(cluster[m]) += sign;
    precision_(cluster[m]) += sign * weight(m) * loading_(m);
    square_(cluster[m]) +=
        sign * weight(m) * (weight(m) + 2.0 * inner(cluster[m]));
  }

  void tally() {
    size_ = precision_ = square_ = Vector::Zero(count_);
    for (Index m = 0; m < count_; ++m) {
      enter(m, products(m) / 2.0, 1.0);
    }
  }

  // The regression of a site on the graph of cluster `c`, which it has left.
  Member member(Index m, Index c, double inner) const {
    const double scale = std::sqrt(likeness_->reliability(m));
    if (size_(c) < 0.5) {
      return {kLoading * scale, 0.0, 0.0};
    }
    const double pairs = likeness_->pairs(m);
    const double cross = inner / (1.0 + precision_(c));
    const double square =
        std::max(square_(c), 1e-12) / std::pow(1.0 + precision_(c), 2);
    const double left = std::max(1.0 - cross * cross / square, 0.02);
    const double gain = pairs / left * std::pow(kLoadingSpread * scale, 2);
    const double loading = std::clamp(
        (gain * cross + kLoading * scale) / (gain * square + 1.0), 0.0, 0.98);
    const double cost =
        std::pow((loading / scale - kLoading) / kLoadingSpread, 2) / 2.0 +
        std::log1p(gain * square) / 2.0;
    const double residual = 1.0 - loading * (2.0 * cross - loading * square);
    return {loading, cost,
            std::log(size_(c)) - cost -
                pairs / 2.0 * std::log(std::max(residual, 0.02))};
  }

  const Likeness* likeness_;
  Index count_;
  Vector loading_;
  Vector cost_;  // of each loading, under its prior
  // For each cluster, of its weighted sum of sites.
  Vector size_, precision_, square_;
};

// The factors are integrated out. A site alone adds nothing to the likelihood.
double Mixture::log_posterior() const {
  const std::vector<Sites> groups = members(2);
  const auto k = static_cast<Index>(groups.size());
  const double pairs = 1.0 / likeness_->pairs.cwiseInverse().mean();
  double result = 0.0;
  Matrix weights = Matrix::Zero(count_, k);
  Vector precision(k);
  for (Index c = 0; c < k; ++c) {
    result += std::lgamma(static_cast<double>(groups[c].size()));
    precision(c) = precision_(cluster[groups[c][0]]);
    for (const Index m : groups[c]) {
      weights(m, c) = weight(m);
      result -=
          cost_(m) + pairs / 2.0 * (std::log(noise(m)) + 1.0 / noise(m) - 1.0);
    }
  }
  if (k == 0) {
    return result;
  }
  Matrix scratch;
  Matrix sums;
  multiply(likeness_->correlation, kPlain, weights, kPlain, scratch);
  multiply(weights, kTransposed, scratch, kPlain, sums);
  double best = std::numeric_limits<double>::lowest();
  for (const double correlation : kCorrelations) {
    Matrix inverse = Matrix::Constant(k, k, correlation);
    inverse.diagonal().setOnes();
    double log_det = 0.0;
    // The factors' prior covariance, and then their posterior precision.
    for (const double data : {0.0, 1.0}) {
      inverse.diagonal() += data * precision;
      cholesky(inverse);
      log_det += cholesky_log_det(inverse);
      invert_cholesky(inverse, scratch);
    }
    best = std::max(best, inner(inverse, sums) - log_det);
  }
  return result + pairs / 2.0 * best;
}

Sites Mixture::split(const Sites& sites) const {
  const auto size = static_cast<Index>(sites.size());
  Matrix residual(size, size);
  for (Index b = 0; b < size; ++b) {
    for (Index a = 0; a < size; ++a) {
      const Index i = sites[a];
      const Index j = sites[b];
      residual(a, b) =
          (likeness_->correlation(i, j) - loading_(i) * loading_(j)) /
          std::sqrt(noise(i) * noise(j));
    }
  }
  Index first = 0;
  residual.colwise().squaredNorm().maxCoeff(&first);
  Matrix direction = residual.col(first);
  Matrix next;
  for (int round = 0; round < 20; ++round) {
    multiply(residual, kPlain, direction, kPlain, next);
    direction = next.normalized();
  }
  Index empty = 0;
  size_.minCoeff(&empty);
  Sites result = cluster;
  for (Index a = 0; a < size; ++a) {
    result[sites[a]] =
        direction(a) > direction.mean() ? empty : cluster[sites[a]];
  }
  return result;
}

// Each split of a cluster, and each merger of two.
std::vector<Sites> neighbours(const Mixture& mixture) {
  std::vector<Sites> result;
  const std::vector<Sites> groups = mixture.members(2);
  for (std::size_t a = 0; a < groups.size(); ++a) {
    if (groups[a].size() > 3) {
      result.push_back(mixture.split(groups[a]));
    }
    for (std::size_t b = 0; b < std::min<std::size_t>(a, kMaxChanges); ++b) {
      Sites& merged = result.emplace_back(mixture.cluster);
      for (const Index m : groups[a]) {
        merged[m] = merged[groups[b][0]];
      }
    }
  }
  return result;
}

}  // namespace

Partition find_partition(const Likeness& likeness, const Sites& given,
                         Runtime& runtime) {
  const auto count = static_cast<Index>(given.size());
  const Index last = *std::max_element(given.begin(), given.end());
  std::vector<bool> free(given.size());
  Sites start = given;
  for (Index m = 0; m < count; ++m) {
    free[m] = given[m] < 0;
    start[m] = free[m] ? last + 1 : given[m];
  }
  Mixture best(likeness, start);
  best.settle(free, runtime);
  for (int change = 0; last < 0 && change < kMaxChanges; ++change) {
    const double before = best.log_posterior();
    double highest = before + 0.5;
    for (const Sites& neighbour : neighbours(best)) {
      Mixture trial(likeness, neighbour);
      trial.settle(free, runtime);
      const double value = trial.log_posterior();
      if (value > highest) {
        highest = value;
        best = trial;
      }
    }
    if (highest == before + 0.5) {
      break;
    }
  }
  const std::vector<Sites> groups = best.members(1);
  Partition result{given, Matrix(count, static_cast<Index>(groups.size()))};
  for (Index m = 0; m < count; ++m) {
    const Vector chances = softmax(best.place(m, false));
    for (Index c = 0; c < result.probability.cols(); ++c) {
      const Index label = best.cluster[groups[c][0]];
      const bool own = label == best.cluster[m];
      result.probability(m, c) = free[m] ? chances(label) : own ? 1.0 : 0.0;
      result.cluster[m] = own ? c : result.cluster[m];
    }
  }
  return result;
}

}  // namespace mswdro
