#include "tuning/search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "tuning/source_weights.h"

namespace mswdro {
namespace {

enum Axis { kWeight, kEpsilon, kRho };
using Point = std::array<int, 3>;

// A smaller gain in loss per node is not worth another round of solves.
constexpr double kNegligible = 1e-4;

// Zero, then unit * 3^-5, ..., unit * 3^3.
std::vector<double> penalty_grid(double unit) {
  std::vector<double> grid{0.0};
  for (int power = -5; power <= 3; ++power) {
    grid.push_back(unit * std::pow(3.0, power));
  }
  return grid;
}

class GridWalk {
 public:
  GridWalk(Validation& validation, const Candidate& start,
           const SearchOptions& options)
      : validation_(validation),
        source_weights_(start.source_weights),
        axes_{{{start.target_weight}, {start.epsilon}, {start.rho}}} {
    // At these units, either penalty about doubles a typical edge's cost.
    const double scale = validation.cost_scale(start);
    if (options.target_weight) {
      axes_[kWeight] = {0.0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1.0};
      // A guess, which only saves steps.
      const double guess = options.rows / (options.rows + 2.0 * options.nodes);
      while (axes_[kWeight][here_[kWeight] + 1] < guess) {
        ++here_[kWeight];
      }
    }
    if (options.epsilon) {
      axes_[kEpsilon] = penalty_grid(0.5 * scale * std::sqrt(options.nodes));
      here_[kEpsilon] = 3;
    }
    if (options.rho) {
      axes_[kRho] = penalty_grid(0.25 * scale);
    }
  }

  Candidate best() const { return candidate(here_); }

  void set_source_weights(const Vector& weights) {
    source_weights_ = weights;
    losses_.clear();
    warm_loss_ = std::numeric_limits<double>::infinity();
  }

  void descend() {
    Point before{};
    do {
      before = here_;
      here_ = slide(slide(here_, kWeight), kEpsilon);
    } while (here_ != before);
  }

  // The two penalties act much alike, so rho is tried in epsilon's place too.
  void try_rho() {
    if (axes_[kRho].size() == 1) {
      return;
    }
    Point swapped = here_;
    if (axes_[kEpsilon].size() > 1) {
      swapped[kRho] = swapped[kEpsilon];
      swapped[kEpsilon] = 0;
    }
    if (swapped == here_ || improves(swapped, here_)) {
      here_ = slide(swapped, kRho);
    }
  }

  void try_ends() {
    for (const int end : {0, extent(kWeight) - 1}) {
      Point point = here_;
      point[kWeight] = end;
      // Without the sources, the target needs a stronger penalty.
      point[kEpsilon] =
          std::min(extent(kEpsilon) - 1,
                   point[kEpsilon] + std::max(0, end - here_[kWeight]) / 3);
      point = slide(point, kEpsilon);
      if (improves(point, here_)) {
        here_ = point;
        descend();
      }
    }
  }

  void try_everything() {
    for (int w = 0; w < extent(kWeight); ++w) {
      for (int e = 0; e < extent(kEpsilon); ++e) {
        const Point point{w, e, here_[kRho]};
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
            axes_[kEpsilon][point[kEpsilon]], axes_[kRho][point[kRho]]};
  }

  double loss(const Point& point) {
    const auto known = losses_.find(point);
    if (known != losses_.end()) {
      return known->second;
    }
    const double value = validation_.loss(candidate(point));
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
  Vector source_weights_;
  std::array<std::vector<double>, 3> axes_;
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
      walk.descend();
    }
  }
  walk.try_ends();
  if (options.full_grid) {
    walk.try_everything();
  }
  walk.try_rho();
  return {walk.best(), walk.trials()};
}

}  // namespace mswdro
