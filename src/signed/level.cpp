#include "signed/level.h"

#include "signed/solver.h"

namespace mswdro {
namespace {

// Later rounds move the level less than its sampling error does.
constexpr int kRounds = 8;
constexpr SolverOptions kSolver{2e-2, 100};

}  // namespace

LevelLaw estimate_level(const Matrix& correlation, const Vector& direction,
                        double rho, Runtime& runtime) {
  const Graph graph = complete_graph(correlation.rows());
  Matrix precision = Matrix::Identity(graph.nodes, graph.nodes);
  LevelLaw law(precision, direction);
  SignedSolver solver;
  for (int round = 0; round < kRounds; ++round) {
    const Matrix whole = law.expect(correlation, direction);
    const Vector scale = whole.diagonal().array().rsqrt();
    solver.approximate(
        {&graph, scale.asDiagonal() * whole * scale.asDiagonal(), rho}, kSolver,
        runtime, precision);
    law = LevelLaw(scale.asDiagonal() * precision * scale.asDiagonal(),
                   direction);
  }
  return law;
}

}  // namespace mswdro
