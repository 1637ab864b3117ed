#include "laplacian/fold.h"

#include <cmath>

#include "laplacian/solver.h"
#include "laplacian/start.h"

namespace mswdro {
namespace {

// Candidates differ by far more than the errors that these leave in the loss.
// The residual is that of the worst pair, and means less among many.
SolverOptions solver_options(Index nodes) {
  return {nodes > 200 ? 3e-2 : 5e-3, 100};
}
constexpr double kGradientTolerance = 0.05;
// After fewer steps, the loss can still turn.
constexpr int kTrialSteps = 2;

class LaplacianFold final : public FoldModel {
 public:
  LaplacianFold(const Graph& graph, const Matrix& test) {
    problem_.graph = &graph;
    edge_differences(graph, test, test_cost_);
  }

  bool set(const Matrix& covariance, double epsilon, double rho) override {
    set_cost(covariance, rho, problem_);
    problem_.epsilon = epsilon;
    return is_bounded(problem_);
  }

  double penalty_unit() const override { return typical_cost(problem_); }

  // From a good start, a loss that the first steps raise rises on.
  void solve(double hopeless, Runtime& runtime) override {
    weights_ = start_;
    const auto measure = [&] {
      energy = test_cost_.dot(weights_);
      log_det = solver_.objective().log_det;
    };
    solver_.solve(problem_, solver_options(problem_.graph->nodes), runtime,
                  weights_, [&](int iterations) {
                    measure();
                    return iterations >= kTrialSteps &&
                           energy - log_det > hopeless;
                  });
    measure();
  }

  void keep() override { start_ = weights_; }

  // The adjoint of z() is L().
  void differentiate(Matrix& gradient) override {
    Vector of_costs = test_cost_ - solver_.objective().resistance;
    solver_.backpropagate(problem_, weights_, kGradientTolerance, of_costs);
    build_laplacian(*problem_.graph, of_costs, gradient);
  }

 private:
  Problem problem_;
  NewtonSolver solver_;
  Vector test_cost_, weights_, start_;
};

// Zero, then unit * 3^-5, ..., unit * 3^3.
std::vector<double> penalty_grid(double unit) {
  std::vector<double> grid{0.0};
  for (int power = -5; power <= 3; ++power) {
    grid.push_back(unit * std::pow(3.0, power));
  }
  return grid;
}

// At these units, either penalty about doubles a typical edge's cost.
PenaltyGrids grids(double unit, double nodes) {
  return {penalty_grid(0.5 * unit * std::sqrt(nodes)),
          penalty_grid(0.25 * unit), false, 3, true};
}

std::unique_ptr<FoldModel> fold(const Graph& graph, const Matrix& test) {
  return std::make_unique<LaplacianFold>(graph, test);
}

}  // namespace

const Model& laplacian_model() {
  static const Model model{Space::kContrasts, grids, fold};
  return model;
}

}  // namespace mswdro
