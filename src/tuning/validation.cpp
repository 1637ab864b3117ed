#include "tuning/validation.h"

#include <algorithm>
#include <limits>

#include "linalg/dense.h"
#include "linalg/spectral.h"

namespace mswdro {
namespace {

// Candidates differ by far more than the error that this leaves in the loss.
constexpr BarycenterOptions kFusion{1e-2, 100};

// The rotation of `factor`, as wide as `centre`, that lies closest to it.
Matrix transport(Matrix factor, const Matrix& centre, bool within_range) {
  Matrix result = Matrix::Zero(centre.rows(), centre.cols());
  if (factor.cols() == 0) {
    return result;
  }
  if (within_range) {
    TransportMap map(std::move(factor));
    map.diagonalize(centre);
    multiply_add(map.map(), kPlain, centre, kPlain, result);
    return result;
  }
  Matrix work;
  multiply(factor, kTransposed, centre, kPlain, work);
  const Svd svd(work);
  multiply(factor, kPlain, svd.u, kPlain, work);
  multiply_add(work, kPlain, svd.vt, kPlain, result);
  return result;
}

}  // namespace

Validation::Validation(const Model& model, const std::vector<Matrix>& sources,
                       const std::vector<Fold>& folds, const Graph& graph,
                       Fusion fusion, Runtime& runtime)
    : model_(model),
      rank_(graph.nodes - (model.space == Space::kContrasts ? 1 : 0)),
      sources_(sources),
      folds_(folds),
      graph_(graph),
      fusion_(sources.empty() ? Fusion::kLinear : fusion),
      runtime_(runtime),
      transported_(sources.size()),
      work_(folds.size()) {
  if (fusion_ == Fusion::kBarycenter) {
    barycenter_.emplace(sources, model.space, runtime);
  }
  for (std::size_t k = 0; k < folds.size(); ++k) {
    work_[k].model = model.fold(graph, folds[k].test);
    work_[k].target = folds[k].train;
    if (folds[k].left_out < 0) {
      ++target_folds_;
      target_share_ += folds[k].share;
    }
  }
}

void Validation::align(const Vector& source_weights) {
  if (first_weights_.size() == 0) {
    first_weights_ = source_weights;
  }
  if (fusion_ == Fusion::kLinear) {
    return;
  }
  barycenter_->solve(source_weights, kFusion);
  const Matrix& factor = barycenter_->factor();
  const Index n = graph_.nodes;
  Matrix centre = Matrix::Zero(n, std::max(rank_, factor.cols()));
  centre.leftCols(factor.cols()) = factor;
  // Only a site with weight and full rank makes sure of a regular barycenter.
  bool regular = false;
  for (Index m = 0; m < barycenter_->size(); ++m) {
    regular = regular || (source_weights(m) > 0.0 &&
                          barycenter_->site(m).factor().cols() >= rank_);
  }
  const bool mapped = regular && (source_weights.array() > 0.0).count() > 1;
  const Index folds = static_cast<Index>(folds_.size());
  runtime_.parallel_for_size(n, folds + barycenter_->size(), [&](Index task) {
    if (task < folds) {
      if (folds_[task].train.size() > 0) {
        work_[task].target = transport(
            psd_factor(folds_[task].train, model_.space), centre, regular);
      }
      return;
    }
    const Index m = task - folds;
    const TransportMap& site = barycenter_->site(m);
    if (mapped && source_weights(m) > 0.0) {
      multiply(site.map(), kPlain, centre, kPlain, transported_[m]);
    } else {
      transported_[m] = transport(site.factor(), centre, regular);
    }
  });
}

const Matrix& Validation::source(Index m) const {
  return fusion_ == Fusion::kLinear ? sources_[m] : transported_[m];
}

bool Validation::fuse(const Candidate& candidate, Index fold) {
  Work& work = work_[fold];
  const Index left_out = folds_[fold].left_out;
  const Vector& weights =
      left_out < 0 ? candidate.source_weights : first_weights_;
  const double share = (1.0 - candidate.target_weight) /
                       (left_out < 0 ? 1.0 : 1.0 - weights(left_out));
  if (work.target.size() > 0) {
    work.mixture = candidate.target_weight * work.target;
  } else {
    work.mixture.setZero(source(0).rows(), source(0).cols());
  }
  for (Index m = 0; m < weights.size(); ++m) {
    if (m != left_out) {
      work.mixture += share * weights(m) * source(m);
    }
  }
  if (fusion_ == Fusion::kBarycenter) {
    gram(work.mixture, kPlain, work.covariance);
  }
  return work.model->set(
      fusion_ == Fusion::kLinear ? work.mixture : work.covariance,
      candidate.epsilon, candidate.rho);
}

PenaltyGrids Validation::grids(const Candidate& candidate) {
  Vector units(static_cast<Index>(folds_.size()));
  runtime_.parallel_for_size(graph_.nodes, units.size(), [&](Index k) {
    fuse(candidate, k);
    units(k) = folds_[k].share * work_[k].model->penalty_unit();
  });
  return model_.grids(units.sum(), static_cast<double>(graph_.nodes));
}

double Validation::loss(const Candidate& candidate, Scope scope,
                        double patience) {
  const bool all = scope == Scope::kAll;
  Vector losses(all ? static_cast<Index>(folds_.size()) : target_folds_);
  runtime_.parallel_for(losses.size(), [&](Index k) {
    if (!fuse(candidate, k)) {
      losses(k) = std::numeric_limits<double>::infinity();
      return;
    }
    FoldModel& model = *work_[k].model;
    model.solve(
        work_[k].kept_loss + patience * static_cast<double>(graph_.nodes),
        runtime_);
    losses(k) = folds_[k].share * (model.energy - model.log_det);
  });
  runtime_.advance();
  return losses.sum() / (all ? 1.0 : target_share_) /
         static_cast<double>(graph_.nodes);
}

// A Gaussian row's energy is chi-squared on the model's rank.
double Validation::dispersion(double rows) const {
  double mean = 0.0;
  double square = 0.0;
  for (Index k = 0; k < target_folds_; ++k) {
    const double energy = work_[k].model->energy;
    mean += folds_[k].share / target_share_ * energy;
    square += folds_[k].share / target_share_ * energy * energy;
  }
  return rows * (square / (mean * mean) - 1.0) * static_cast<double>(rank_) /
         (2.0 * static_cast<double>(target_folds_ - 1));
}

void Validation::keep_solutions() {
  for (Work& work : work_) {
    work.model->keep();
    work.kept_loss = work.model->energy - work.model->log_det;
  }
}

Vector Validation::source_gradient(const Candidate& candidate) {
  Matrix terms(candidate.source_weights.size(), target_folds_);
  runtime_.parallel_for(terms.cols(), [&](Index k) {
    Work& work = work_[k];
    Matrix adjoint;
    work.model->differentiate(adjoint);
    // The adjoint of G G' is 2 (.) G.
    if (fusion_ == Fusion::kBarycenter) {
      multiply(adjoint, kPlain, work.mixture, kPlain, work.covariance);
      adjoint = 2.0 * work.covariance;
    }
    for (Index m = 0; m < terms.rows(); ++m) {
      terms(m, k) = folds_[k].share * inner(adjoint, source(m));
    }
  });
  return terms.rowwise().sum() * (1.0 - candidate.target_weight) /
         target_share_ / static_cast<double>(graph_.nodes);
}

}  // namespace mswdro
