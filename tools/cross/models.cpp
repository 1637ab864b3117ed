// Checks the core's solvers and samplers without R. Each convex problem is
// built backwards from its optimality conditions, so its solution is known.
#include <vector>

#include "checks.h"
#include "laplacian/admm.h"
#include "laplacian/selection.h"
#include "laplacian/solver.h"
#include "linalg/dense.h"
#include "signed/selection.h"
#include "signed/solver.h"
#include "transport/barycenter.h"

using namespace mswdro;

namespace {

// Enough for the core to start its threads.
constexpr Index kNodes = 36;
constexpr double kEpsilon = 0.05;
const SolverOptions kTight{1e-10, 5000};

Matrix inverse(Matrix a) {
  Matrix scratch;
  cholesky(a);
  invert_cholesky(a, scratch);
  return a;
}

// A ring with chords, whose weights lie between a half and one.
Matrix true_laplacian(Draws& draws) {
  Matrix laplacian = Matrix::Zero(kNodes, kNodes);
  for (Index i = 0; i < kNodes; ++i) {
    for (const Index j : {(i + 1) % kNodes, (i + 7) % kNodes}) {
      laplacian(i, j) = laplacian(j, i) = -0.5 - 0.5 * draws.uniform();
    }
  }
  laplacian.diagonal() = -laplacian.rowwise().sum().eval();
  return laplacian;
}

// The same graph, with the sign of every third node's edges changed.
Matrix true_precision(const Matrix& laplacian) {
  Vector signs(kNodes);
  for (Index i = 0; i < kNodes; ++i) {
    signs(i) = i % 3 == 0 ? -1.0 : 1.0;
  }
  return signs.asDiagonal() * (laplacian + Matrix::Identity(kNodes, kNodes)) *
         signs.asDiagonal();
}

Matrix pseudo_inverse(const Matrix& laplacian) {
  const Matrix mean = Matrix::Constant(kNodes, kNodes, 1.0 / kNodes);
  return inverse(laplacian + mean) - mean;
}

void check_laplacian_solvers(const Graph& graph, const Matrix& truth) {
  // Pairs without an edge cost a little more than would break even.
  const Matrix covariance =
      pseudo_inverse(truth) - kEpsilon / truth.norm() * truth -
      1e-3 * (truth.array() == 0.0).cast<double>().matrix();
  Problem problem{&graph, Vector(), kEpsilon};
  set_cost(covariance, 0.0, problem);
  Runtime runtime(2);
  Vector weights;
  Matrix found;
  NewtonSolver().solve(problem, kTight, runtime, weights);
  build_laplacian(graph, weights, found);
  check_close("the Laplacian by Newton's method", found, truth, 1e-8);
  weights.resize(0);
  solve_admm(problem, covariance, 0.0, 0.0, kTight, runtime, weights);
  build_laplacian(graph, weights, found);
  check_close("the Laplacian by ADMM", found, truth, 1e-8);
}

void check_signed_solver(const Graph& graph, const Matrix& truth) {
  constexpr double kRho = 0.01;
  Matrix signs = truth.cwiseSign();
  signs.diagonal().setZero();
  const Matrix covariance =
      inverse(truth) - kEpsilon / truth.norm() * truth - kRho * signs;
  Runtime runtime(2);
  Matrix found;
  SignedSolver().solve({&graph, covariance, kRho, kEpsilon}, kTight, runtime,
                       found);
  check_close("the signed precision matrix", found, truth, 1e-8);
}

// S is the barycenter of the T S T whenever the maps T average to the identity.
void check_barycenter(const Matrix& truth, Draws& draws) {
  const Matrix noise = 0.02 * random_matrix(kNodes, kNodes, draws);
  std::vector<Matrix> sites;
  for (const double sign : {-1.0, 1.0}) {
    const Matrix map =
        Matrix::Identity(kNodes, kNodes) + sign * (noise + noise.transpose());
    sites.push_back(product(product(map, truth), map));
  }
  Runtime runtime(2);
  Barycenter barycenter(sites, Space::kFull, runtime);
  barycenter.solve(Vector::Constant(2, 0.5), {1e-10, 1000});
  check_close("the barycenter", barycenter.covariance(), truth, 1e-8);
}

// The probabilities of the edges at the last of three sites that each have the
// `covariance` of 2,000 rows. All use of the samplers' interface is here.
template <typename Sampler>
Array edge_probabilities(Sampler sample, const Graph& graph,
                         const Matrix& covariance, int threads) {
  std::vector<SiteData> sites(3);
  for (SiteData& site : sites) {
    site.covariance = covariance;
    site.freedom = 2000.0;
  }
  Sampling sampling;
  sampling.sweeps = 60;
  sampling.seed = 1;
  sampling.membership = Matrix::Ones(3, 1);
  sampling.has_target = true;
  Runtime runtime(threads);
  const auto found = sample(graph, sites, 2, sampling, runtime);
  return found.edges.sites.back().probability;
}

template <typename Sampler>
void check_sampler(const char* name, Sampler sample, const Graph& graph,
                   const Matrix& covariance, const Matrix& truth) {
  const Array found = edge_probabilities(sample, graph, covariance, 2);
  bool right = found.allFinite();
  for (Index e = 0; e < graph.size(); ++e) {
    const bool present = truth(graph.edges[e].low, graph.edges[e].high) != 0.0;
    right = right && (found(e) > 0.5) == present;
  }
  check(name, right);
  check("and the same probabilities on one thread",
        (edge_probabilities(sample, graph, covariance, 1) == found).all());
}

}  // namespace

int main() {
  Draws draws(1);
  const Graph graph = complete_graph(kNodes);
  const Matrix laplacian = true_laplacian(draws);
  const Matrix precision = true_precision(laplacian);
  const Matrix covariance = inverse(precision);
  check_laplacian_solvers(graph, laplacian);
  check_signed_solver(graph, precision);
  check_barycenter(covariance, draws);
  check_sampler("the Laplacian's sampler finds the graph", sample_laplacian,
                graph, pseudo_inverse(laplacian), laplacian);
  const Vector unit = covariance.diagonal().cwiseSqrt().cwiseInverse();
  check_sampler("the signed sampler finds the graph", sample_signed, graph,
                unit.asDiagonal() * covariance * unit.asDiagonal(), precision);
  return failures;
}
