#include "tuning/search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "tuning/source_weights.h"

namespace mswdro {
namespace {

// The leading penalty, and the other one.
enum Axis { kWeight, kLead, kOther };
using Point = std::array<int, 3>;

// A smaller gain in loss per node is not worth another round of solves.
constexpr double kNegligible = 1e-4;

// In a frugal search, a candidate that trails by this much per node is given
// up. A smaller margin saves steps, and may miss a candidate that would
// recover.
constexpr double kHopeless = 0.02;

class GridWalk {
 public:
  GridWalk(Validation& validation, const Candidate& start,
           const SearchOptions& options)
      : validation_(validation),
        frugal_(options.frugal && !options.full_grid),
        source_weights_(start.source_weights),
        axes_{{{start.target_weight}, {}, {}}} {
    const PenaltyGrids grids = validation.grids(start);
    alike_ = grids.alike;
    epsilon_ = grids.rho_leads ? kOther : kLead;
    rho_ = grids.rho_leads ? kLead : kOther;
    axes_[epsilon_] =
        options.epsilon ? grids.epsilon : std::vector<double>{start.epsilon};
    axes_[rho_] = options.rho ? grids.rho : std::vector<double>{start.rho};
    here_[kLead] = std::min(grids.start, extent(kLead) - 1);
    if (options.target_weight) {
      axes_[kWeight] = {0.0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1.0};
      // A guess, which only saves steps.
      const double guess = options.rows / (options.rows + 2.0 * options.nodes);
      while (axes_[kWeight][here_[kWeight] + 1] < guess) {
        ++here_[kWeight];
      }
    }
  }

  Candidate best() const { return candidate(here_); }

  void set_source_weights(const Vector& weights) {
    source_weights_ = weights;
    losses_.clear();
    warm_loss_ = std::numeric_limits<double>::infinity();
  }

  // After the sources' weights have moved, which hardly moves the best penalty.
  void readjust() {
    if (frugal_) {
      here_ = slide(here_, kWeight);
    } else {
      descend();
    }
  }

  void descend() {
    Point before{};
    do {
      before = here_;
      here_ = slide(slide(here_, kWeight), kLead);
    } while (here_ != before);
  }

  // The other penalty is tried in the leading one's place if they act alike,
  // and otherwise beside a weaker one.
  void try_other() {
    if (extent(kOther) == 1) {
      return;
    }
    Point swapped = here_;
    if (extent(kLead) > 1) {
      swapped[kOther] =
          alike_ ? swapped[kLead]
                 : std::clamp(swapped[kLead] / 3, 1, extent(kOther) - 1);
      swapped[kLead] = alike_ ? 0 : std::max(swapped[kLead] - 1, 0);
    }
    if (swapped == here_ || improves(swapped, here_)) {
      here_ = slide(swapped, kOther);
      if (!alike_) {
        descend();
      }
    }
  }

  void try_ends() {
    for (const int end : {0, extent(kWeight) - 1}) {
      Point point = here_;
      point[kWeight] = end;
      if (frugal_ && loss(point) > loss(here_) + (end == 0 ? 0.0 : kHopeless)) {
        // Untuned, the target alone would overstate what the sources gain.
        if (end > 0) {
          losses_.erase(point);
        }
        continue;
      }
      // Without the sources, the target needs a stronger penalty.
      point[kLead] =
          std::min(extent(kLead) - 1,
                   point[kLead] + std::max(0, end - here_[kWeight]) / 3);
      point = slide(point, kLead);
      if (improves(point, here_)) {
        here_ = point;
        descend();
      }
    }
  }

  // Few folds rank neighbouring weights unsurely, and they train on fewer rows
  // than the fit will have. So half a step up is tried too. It ends the walk,
  // whose axis is then out of order.
  void try_half_step() {
    std::vector<double>& weights = axes_[kWeight];
    if (!frugal_ || here_[kWeight] + 1 == extent(kWeight)) {
      return;
    }
    Point point = here_;
    point[kWeight] = extent(kWeight);
    weights.push_back((weights[here_[kWeight]] + weights[here_[kWeight] + 1]) /
                      2.0);
    if (improves(point, here_)) {
      here_ = point;
    }
  }

  void try_everything() {
    for (int w = 0; w < extent(kWeight); ++w) {
      for (int e = 0; e < extent(kLead); ++e) {
        const Point point{w, e, here_[kOther]};
        if (improves(point, here_)) {
          here_ = point;
        }
      }
    }
  }

  std::vector<Trial> trials() const {
    std::vector<Trial> result;
    for (const auto& [point, loss] : losses_) {
      const Candidate c = candidate(point);
      result.push_back({c.target_weight, c.epsilon, c.rho, loss});
    }
    return result;
  }

  double loss_here() { return loss(here_); }

 private:
  int extent(Axis axis) const { return static_cast<int>(axes_[axis].size()); }

  Candidate candidate(const Point& point) const {
    return {source_weights_, axes_[kWeight][point[kWeight]],
            axes_[epsilon_][point[epsilon_]], axes_[rho_][point[rho_]]};
  }

  double loss(const Point& point) {
    const auto known = losses_.find(point);
    if (known != losses_.end()) {
      return known->second;
    }
    const double value = validation_.loss(
        candidate(point), Scope::kAll,
        frugal_ ? kHopeless : std::numeric_limits<double>::infinity());
    if (value < warm_loss_) {
      warm_loss_ = value;
      validation_.keep_solutions();
    }
    return losses_[point] = value;
  }

  bool improves(const Point& point, const Point& on) {
    const double bar = loss(on) - kNegligible;
    return loss(point) < bar;
  }

  Point slide(Point point, Axis axis) {
    for (const int direction : {1, -1}) {
      const Point origin = point;
      for (Point next = point;; point = next) {
        next[axis] += direction;
        if (next[axis] < 0 || next[axis] >= extent(axis) ||
            !improves(next, point)) {
          break;
        }
      }
      if (point != origin) {
        break;
      }
    }
    loss(point);
    return point;
  }

  Validation& validation_;
  bool frugal_;
  Vector source_weights_;
  std::array<std::vector<double>, 3> axes_;
  Axis epsilon_, rho_;
  bool alike_;
  Point here_{};
  std::map<Point, double> losses_;
  double warm_loss_ = std::numeric_limits<double>::infinity();
};

}  // namespace

SearchResult search_parameters(Validation& validation, const Candidate& start,
                               const SearchOptions& options) {
  validation.align(start.source_weights);
  GridWalk walk(validation, start, options);
  walk.descend();
  if (options.source_weights && std::isfinite(walk.loss_here())) {
    // Where the target has all of the weight, the sources have no gradient.
    Candidate candidate = walk.best();
    candidate.target_weight = std::min(candidate.target_weight, 0.75);
    const Vector weights = choose_source_weights(validation, candidate,
                                                 options.rows, options.nodes);
    if (!weights.isApprox(start.source_weights)) {
      validation.align(weights);
      walk.set_source_weights(weights);
      walk.readjust();
    }
  }
  walk.try_ends();
  if (options.full_grid) {
    walk.try_everything();
  }
  walk.try_other();
  walk.try_half_step();
  return {walk.best(), walk.trials()};
}

}  // namespace mswdro
