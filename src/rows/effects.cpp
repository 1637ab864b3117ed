#include "rows/effects.h"

#include <algorithm>

#include "linalg/dense.h"

namespace mswdro {

Effects::Effects(const SiteData& site, Rows& rows)
    : site_(&site),
      lagged_(site.lags() * site.rows.rows()),
      worth_(std::min(1.0, site.freedom / site.divisor())),
      predictors_(Matrix::Zero(site.predictors(), site.rows.cols())),
      index_(
          Eigen::MatrixXi::Constant(site.predictors(), site.rows.rows(), -1)) {
  const Index nodes = site.rows.rows();
  for (Index t = 0; t < site.rows.cols(); ++t) {
    if (site.modelled(t)) {
      modelled_.push_back(t);
    }
    if (site.modelled(t) && site.covariates.size() > 0) {
      predictors_.col(t).segment(lagged_, site.covariates.rows()) =
          site.covariates.col(t);
    }
  }
  for (Index j = 0; j < nodes; ++j) {
    for (Index i = 0; i < lagged_; ++i) {
      if (i % nodes != j) {
        index_(i, j) = static_cast<int>(choices_.size());
        choices_.push_back(kNone);
      }
    }
  }
  rows.effects.setZero(site.predictors(), nodes);
  if (site.loadings.size() > 0) {
    rows.effects.bottomRows(site.loadings.rows()) = site.loadings;
  }
  rows.dense.setZero(site.predictors() - lagged_ + site.lags(), nodes);
  rows.mean.setZero(nodes);
  explain(rows);
}

void Effects::explain(Rows& rows) {
  const Index nodes = rows.values.rows();
  rows.residuals.setZero();
  for (const Index t : modelled_) {
    rows.residuals.col(t) = rows.values.col(t) - rows.mean;
    for (Index lag = 0; lag < site_->lags(); ++lag) {
      predictors_.col(t).segment(lag * nodes, nodes) =
          rows.values.col(site_->earlier(lag, t)) - rows.mean;
    }
  }
  multiply_add(rows.effects, kTransposed, predictors_, kPlain, rows.residuals,
               -1.0);
}

// A row's scores have the precision I + L K L'.
void Effects::draw_scores(const Matrix& precision, Draws& draws, Rows& rows) {
  const Index count = site_->loadings.rows();
  const auto loadings = rows.effects.bottomRows(count);
  auto scores = predictors_.bottomRows(count);
  Matrix pull;
  Matrix factor;
  Matrix slopes;
  multiply(loadings, kPlain, precision, kPlain, pull);
  multiply(pull, kPlain, loadings, kTransposed, factor);
  multiply(pull, kPlain, rows.residuals, kPlain, slopes);
  multiply_add(factor, kPlain, scores, kPlain, slopes);
  factor.diagonal().array() += 1.0;
  if (!cholesky(factor)) {
    fail_collinear();
  }
  for (const Index t : modelled_) {
    for (Index b = 0; b < count; ++b) {
      slopes.col(t).tail(count - b) +=
          draws.normal() * factor.col(b).tail(count - b);
    }
  }
  invert_cholesky(factor, pull);
  scores.setZero();
  multiply_add(factor, kPlain, slopes, kPlain, scores);
}

void Effects::draw_effects(const Matrix& precision, Draws& draws, Rows& rows) {
  const Index nodes = precision.rows();
  const Index size = predictors_.rows();
  Matrix square;
  Matrix cross;
  gram(predictors_, kPlain, square);
  multiply(predictors_, kPlain, rows.residuals, kTransposed, cross);
  const auto place = [&](Index k, Index j) {
    return k < site_->lags() ? k * nodes + j : lagged_ + k - site_->lags();
  };
  neighbours_.scale.setOnes(size);
  Vector effects;
  Vector image;
  for (Index j = 0; j < nodes; ++j) {
    const double weight = worth_ * precision(j, j);
    add_columns(square, rows.effects.col(j).data(), cross.col(j).data());
    neighbours_.slope.setZero(size);
    add_columns(cross, precision.col(j).data(), neighbours_.slope.data());
    neighbours_.slope *= worth_;
    neighbours_.diagonal = weight * square.diagonal();
    neighbours_.begin([&square, weight](Index i, Vector& column) {
      column = weight * square.col(i);
    });
    for (Index k = 0; k < rows.dense.rows(); ++k) {
      neighbours_.set_prior(place(k, j),
                            {rows.prior.mean(k, j), rows.prior.variance(k)});
    }
    if (lagged_ > 0) {
      neighbours_.choose(index_.col(j).data(), *rows.prior.sparse, 0, size,
                         choices_, *rows.prior.readings, draws);
    }
    neighbours_.draw(draws, effects, image);
    rows.effects.col(j) = effects;
    cross.col(j) -= image / weight;
    for (Index k = 0; k < rows.dense.rows(); ++k) {
      rows.dense(k, j) = effects(place(k, j));
    }
  }
}

// The residuals fall by (I - B') m. Its prior is standard normal.
void Effects::draw_mean(const Matrix& precision, Draws& draws,
                        Rows& rows) const {
  const Index nodes = precision.rows();
  Matrix reach = Matrix::Identity(nodes, nodes);
  for (Index lag = 0; lag < site_->lags(); ++lag) {
    reach -= rows.effects.middleRows(lag * nodes, nodes);
  }
  Matrix pull;
  Matrix curvature;
  multiply(reach, kPlain, precision, kPlain, pull);
  multiply(pull, kPlain, reach, kTransposed, curvature);
  curvature *= worth_ * static_cast<double>(modelled_.size());
  curvature.diagonal().array() += 1.0;
  const Vector total = worth_ * rows.residuals.rowwise().sum();
  Vector change = -rows.mean;
  add_columns(pull, total.data(), change.data());
  draw_gaussian(curvature, change, draws);
  rows.mean += change;
}

void Effects::redraw(const Matrix& precision, Draws& draws, Rows& rows) {
  if (lagged_ > 0 && site_->centred) {
    draw_mean(precision, draws, rows);
  }
  if (lagged_ > 0) {
    explain(rows);
  }
  if (site_->loadings.size() > 0) {
    draw_scores(precision, draws, rows);
    explain(rows);
  }
  draw_effects(precision, draws, rows);
  explain(rows);
}

}  // namespace mswdro
