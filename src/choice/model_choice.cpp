#include "choice/model_choice.h"

#include <cmath>
#include <limits>

#include "laplacian/solver.h"
#include "laplacian/start.h"
#include "linalg/dense.h"
#include "signed/solver.h"

namespace mswdro {
namespace {

// More steps would favour neither model, and slow every default fit.
constexpr int kSteps = 3;
constexpr SolverOptions kSolver{2e-2, 100};

// Walks from `penalty` by `factor`, or else the other way, while that helps.
template <typename Fit>
ContrastFit best_fit(double penalty, double factor, Fit fit) {
  ContrastFit best = fit(penalty);
  for (const double step : {factor, 1.0 / factor}) {
    int moves = 0;
    for (; moves < kSteps; ++moves) {
      ContrastFit next = fit(penalty * step);
      if (!(next.loss < best.loss)) {
        break;
      }
      best = std::move(next);
      penalty *= step;
    }
    if (moves > 0) {
      break;
    }
  }
  return best;
}

}  // namespace

ContrastFit laplacian_contrasts(const Graph& graph, const Fold& fold,
                                double rows, Runtime& runtime) {
  const auto nodes = static_cast<double>(graph.nodes);
  Problem problem{&graph, Vector(), 0.0};
  set_cost(fold.train, 0.0, problem);
  const double unit = typical_cost(problem) * std::sqrt(nodes);
  if (unit == 0.0) {
    return {fold.train, std::numeric_limits<double>::quiet_NaN()};
  }
  NewtonSolver solver;
  Vector weights;
  return best_fit(unit / rows, 4.0, [&](double epsilon) {
    problem.epsilon = epsilon;
    solver.solve(problem, kSolver, runtime, weights);
    ContrastFit fit;
    build_laplacian(graph, weights, fit.precision);
    fit.loss =
        (inner(fold.test, fit.precision) - solver.objective().log_det) / nodes;
    return fit;
  });
}

ContrastFit signed_contrasts(const Graph& graph, const Fold& fold, double rows,
                             Runtime& runtime) {
  const auto nodes = static_cast<double>(graph.nodes);
  // Rows without a level get that of independent nodes, which changes no
  // contrast.
  Matrix train = fold.train;
  const double missing = (train.trace() - train.sum()) / (nodes * nodes);
  if (train.sum() < 0.1 * train.trace()) {
    train.array() += missing;
  }
  const Vector scale = train.diagonal()
                           .cwiseMax(1e-12 * train.diagonal().maxCoeff())
                           .array()
                           .rsqrt();
  SignedProblem problem{&graph,
                        scale.asDiagonal() * train * scale.asDiagonal()};
  problem.covariance.diagonal().setOnes();
  SignedSolver solver;
  Matrix precision;
  const double first = 0.5 * std::sqrt(std::log(nodes) / rows);
  return best_fit(first, 2.0, [&](double rho) {
    problem.rho = rho;
    solver.approximate(problem, kSolver, runtime, precision);
    ContrastFit fit{scale.asDiagonal() * precision * scale.asDiagonal(), 0.0};
    const Vector pull = fit.precision.rowwise().sum();
    for (Index j = 0; j < graph.nodes; ++j) {
      fit.precision.col(j) -= pull(j) / pull.sum() * pull;
    }
    const double log_det = solver.objective().log_det +
                           2.0 * scale.array().log().sum() -
                           std::log(pull.sum() / nodes);
    fit.loss = (inner(fold.test, fit.precision) - log_det) / nodes;
    return fit;
  });
}

double loss_variance(const ContrastFit& a, const ContrastFit& b,
                     const Matrix& covariance) {
  Matrix product;
  multiply(a.precision - b.precision, kPlain, covariance, kPlain, product);
  return 2.0 * product.cwiseProduct(product.transpose()).sum() /
         static_cast<double>(product.size());
}

}  // namespace mswdro
