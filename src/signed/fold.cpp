#include "signed/fold.h"

#include <cmath>
#include <limits>

#include "signed/solver.h"

namespace mswdro {
namespace {

// Candidates differ by far more than the errors that these leave in the loss.
constexpr SolverOptions kSolver{2e-2, 100};
constexpr double kGradientTolerance = 0.05;

class SignedFold final : public FoldModel {
 public:
  SignedFold(const Graph& graph, const Matrix& test) : test_(test) {
    problem_.graph = &graph;
  }

  // A barycenter of correlations is narrower than they are, and the final fit
  // widens it again.
  bool set(const Matrix& covariance, double epsilon, double rho) override {
    width_ = covariance.diagonal().mean();
    problem_.covariance = covariance / width_;
    problem_.epsilon = epsilon;
    problem_.rho = rho;
    return width_ > 0.0 && unbounded_node(problem_) < 0;
  }

  double penalty_unit() const override { return 1.0; }

  void solve(double /*hopeless*/, Runtime& runtime) override {
    precision_ = start_;
    const bool bounded =
        solver_.approximate(problem_, kSolver, runtime, precision_);
    energy = bounded ? inner(test_, precision_)
                     : std::numeric_limits<double>::infinity();
    log_det = bounded ? solver_.objective().log_det : 0.0;
  }

  void keep() override { start_ = precision_; }

  void differentiate(Matrix& gradient) override {
    solver_.backpropagate(problem_, precision_, test_, kGradientTolerance,
                          gradient);
    gradient.diagonal().array() -= inner(gradient, problem_.covariance) /
                                   static_cast<double>(gradient.rows());
    gradient /= width_;
  }

 private:
  const Matrix& test_;
  SignedProblem problem_;
  SignedSolver solver_;
  Matrix precision_, start_;
  double width_ = 1.0;
};

// On correlations, rho = 1 leaves no edge. Finer steps would gain little, as
// the loss is flat near its minimum; a lower end would make slow, dense solves.
PenaltyGrids grids(double /*unit*/, double nodes) {
  PenaltyGrids result{{0.0}, {}, true, 8, false};
  for (int step = -13; step <= 0; ++step) {
    result.rho.push_back(std::pow(1.7, step));
  }
  for (int step = -5; step <= 0; ++step) {
    result.epsilon.push_back(std::sqrt(nodes) * std::pow(2.5, step));
  }
  return result;
}

std::unique_ptr<FoldModel> fold(const Graph& graph, const Matrix& test) {
  return std::make_unique<SignedFold>(graph, test);
}

}  // namespace

const Model& signed_model() {
  static const Model model{Space::kFull, grids, fold};
  return model;
}

}  // namespace mswdro
