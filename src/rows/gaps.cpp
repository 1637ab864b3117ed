#include "rows/gaps.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <vector>

#include "linalg/dense.h"
#include "runtime/draws.h"
#include "transport/anderson.h"

namespace mswdro {
namespace {

// The largest change of a correlation, over its sampling error, at which EM
// stops. A smaller one costs rounds and changes no graph.
constexpr double kTolerance = 2e-3;
constexpr int kMaxRounds = 1000;
// Added to the variances, for rows that lie in a subspace.
constexpr double kJitter = 1e-7;
// The sums come in so many parts whatever the threads, to round alike.
constexpr Index kParts = 4;

using Indices = std::vector<Index>;

struct Group {
  Indices gaps, rows;
};

std::vector<Group> group_by_gaps(const ConstMatrixRef& rows) {
  std::map<Indices, Indices> found;
  for (Index i = 0; i < rows.rows(); ++i) {
    Indices gaps;
    for (Index j = 0; j < rows.cols(); ++j) {
      if (std::isnan(rows(i, j))) {
        gaps.push_back(j);
      }
    }
    if (!gaps.empty()) {
      found[gaps].push_back(i);
    }
  }
  std::vector<Group> groups;
  groups.reserve(found.size());
  for (const auto& [gaps, members] : found) {
    groups.push_back({gaps, members});
  }
  return groups;
}

// Replaces the lower triangle of a positive definite matrix by R = C^-T, upper
// triangular, for its Cholesky factor C: so the inverse is R R'. At the size of
// one row's gaps, plain loops beat the back ends' set-up.
void inverse_root(Matrix& a, Matrix& root) {
  const Index n = a.rows();
  root.setIdentity(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < j; ++k) {
      a.col(j).tail(n - j) -= a(j, k) * a.col(k).tail(n - j);
      root.col(j).head(k + 1) -= a(j, k) * root.col(k).head(k + 1);
    }
    const double scale = 1.0 / std::sqrt(a(j, j));
    a.col(j).tail(n - j) *= scale;
    root.col(j).head(j + 1) *= scale;
  }
}

// The gaps' law given the observed cells, for the rows of one group. Rows are
// the columns of `filled`, and `pull` is K times their centred observed cells.
// `spread` gains their conditional covariances, in its upper triangle.
void expect(const Group& group, const Matrix& precision, const Vector& mean,
            const Matrix& pull, Draws* draws, Matrix& filled, Matrix& spread) {
  const auto count = static_cast<Index>(group.gaps.size());
  Matrix block(count, count);
  Matrix root;
  for (Index b = 0; b < count; ++b) {
    for (Index a = b; a < count; ++a) {
      block(a, b) = precision(group.gaps[a], group.gaps[b]);
    }
  }
  inverse_root(block, root);
  Vector work(count);
  Vector value(count);
  for (Index b = 0; b < count; ++b) {
    work.head(b + 1).setZero();
    for (Index k = b; k < count; ++k) {
      work.head(b + 1) += root(b, k) * root.col(k).head(b + 1);
    }
    for (Index a = 0; a <= b; ++a) {
      spread(group.gaps[a], group.gaps[b]) +=
          static_cast<double>(group.rows.size()) * work(a);
    }
  }
  for (const Index i : group.rows) {
    for (Index a = 0; a < count; ++a) {
      work(a) = -pull(group.gaps[a], i);
    }
    value.setZero();
    for (Index k = 0; k < count; ++k) {
      const auto column = root.col(k).head(k + 1);
      value.head(k + 1) += (column.dot(work.head(k + 1)) +
                            (draws != nullptr ? draws->normal() : 0.0)) *
                           column;
    }
    for (Index a = 0; a < count; ++a) {
      filled(group.gaps[a], i) = mean(group.gaps[a]) + value(a);
    }
  }
}

class Estimate {
 public:
  // `rows` are in standard units, and stand in the columns.
  Estimate(Matrix rows, const Matrix& prior, double prior_rows,
           Runtime& runtime)
      : filled(rows),
        groups_(group_by_gaps(rows.transpose())),
        rows_(std::move(rows)),
        prior_(prior),
        prior_rows_(prior_rows),
        runtime_(runtime) {}

  // One round, from and to the covariance with the mean beside it. False if
  // `from` is not positive definite.
  bool step(const Matrix& from, bool draw, Matrix& to) {
    const Index p = rows_.rows();
    const auto n = static_cast<double>(rows_.cols());
    precision =
        (n * from.leftCols(p) + prior_rows_ * prior_) / (n + prior_rows_);
    precision.diagonal().array() += kJitter;
    if (!cholesky(precision)) {
      return false;
    }
    invert_cholesky(precision, scratch_);
    const Vector mean = from.col(p);
    scratch_ = rows_.array().isNaN().select(0.0, rows_.colwise() - mean);
    multiply(precision, kPlain, scratch_, kPlain, pull_);
    std::vector<Matrix> parts(kParts, Matrix::Zero(p, p));
    runtime_.parallel_for_size(p, kParts, [&](Index part) {
      Draws draws(1, part);
      for (auto g = static_cast<std::size_t>(part); g < groups_.size();
           g += kParts) {
        runtime_.checkpoint();
        expect(groups_[g], precision, mean, pull_, draw ? &draws : nullptr,
               filled, parts[part]);
      }
    });
    spread.setZero(p, p);
    for (const Matrix& part : parts) {
      spread += part.transpose() / n;
    }
    mirror_lower(spread);
    to.resize(p, p + 1);
    to.col(p) = filled.rowwise().mean();
    scratch_ = filled.colwise() - to.col(p);
    gram(scratch_, kPlain, pull_);
    to.leftCols(p) = pull_ / n + spread;
    return true;
  }

  Matrix filled, precision, spread;

 private:
  std::vector<Group> groups_;
  Matrix rows_;
  const Matrix& prior_;
  double prior_rows_;
  Runtime& runtime_;
  Matrix scratch_, pull_;
};

}  // namespace

Completion complete_rows(const ConstMatrixRef& rows, const Matrix& prior,
                         double prior_rows, Runtime& runtime) {
  const Index p = rows.cols();
  const auto gaps = rows.array().isNaN();
  const Vector counts = (!gaps).cast<double>().colwise().sum();
  const Vector centre =
      gaps.select(0.0, rows).colwise().sum().transpose().cwiseQuotient(counts);
  const Matrix centred = rows.rowwise() - centre.transpose();
  const Vector scale = gaps.select(0.0, centred)
                           .colwise()
                           .norm()
                           .transpose()
                           .cwiseQuotient(counts.cwiseSqrt());
  Estimate estimate((centred * scale.cwiseInverse().asDiagonal()).transpose(),
                    prior, prior_rows, runtime);
  Matrix state = Matrix::Identity(p, p + 1);
  Matrix next;
  Anderson anderson;
  Completion result;
  const double goal = kTolerance / std::sqrt(static_cast<double>(rows.rows()));
  for (int round = 0; round < kMaxRounds && !result.converged; ++round) {
    if (!estimate.step(state, false, next)) {
      // Only an extrapolation can leave the positive definite matrices.
      anderson.retract(state);
      continue;
    }
    result.converged = (next - state).cwiseAbs().maxCoeff() <= goal;
    anderson.step(state, next - state);
  }
  if (!next.allFinite() || !estimate.step(next, true, state)) {
    throw std::range_error("the estimate around the gaps is not finite");
  }
  result.mean = centre + scale.cwiseProduct(next.col(p));
  result.covariance =
      scale.asDiagonal() * next.leftCols(p) * scale.asDiagonal();
  result.rows =
      gaps.select((estimate.filled.transpose() * scale.asDiagonal()).rowwise() +
                      centre.transpose(),
                  rows);
  // A partial correlation is that of two residuals, K x. The gaps hide a share
  // of each one's variance.
  Matrix product;
  multiply(estimate.precision, kPlain, estimate.spread, kPlain, product);
  const double hidden =
      (product.cwiseProduct(estimate.precision).rowwise().sum().array() /
       estimate.precision.diagonal().array())
          .mean();
  result.information = std::pow(1.0 - std::min(hidden, 0.9), 2);
  return result;
}

}  // namespace mswdro
