#include "rcpp_session.h"

#include "linalg/dense.h"

namespace mswdro {
namespace {

// Lets R signal an interrupt or an elapsed time limit as what it is.
// Rcpp::checkUserInterrupt() would turn both into an interrupt.
void poll_r() {
  Rcpp::unwindProtect(
      [](void* /*data*/) {
        R_CheckUserInterrupt();
        return R_NilValue;
      },
      nullptr);
}

}  // namespace

Session::Session(const Rcpp::List& control)
    : runtime(
          Rcpp::as<int>(control["threads"]),
          [report = Rcpp::as<Rcpp::Function>(control["report"])](
              const Progress& progress) {
            poll_r();
            report(progress.stage, static_cast<double>(progress.done),
                   static_cast<double>(progress.total));
          },
          keep_blas_on_this_thread) {}

Session::Session()
    : runtime(1, [](const Progress& /*progress*/) { poll_r(); }) {}

Eigen::Map<const Matrix> borrow_matrix(const Rcpp::NumericMatrix& x) {
  return {x.begin(), x.nrow(), x.ncol()};
}

Matrix as_matrix(const Rcpp::NumericMatrix& x) { return borrow_matrix(x); }

Vector as_vector(const Rcpp::NumericVector& x) {
  return Eigen::Map<const Vector>(x.begin(), x.size());
}

std::vector<Matrix> as_matrices(const Rcpp::List& x) {
  std::vector<Matrix> matrices;
  for (R_xlen_t i = 0; i < x.size(); ++i) {
    matrices.push_back(as_matrix(x[i]));
  }
  return matrices;
}

Graph as_graph(SEXP mask, Index nodes) {
  return Rf_isNull(mask) != 0 ? complete_graph(nodes)
                              : masked_graph(as_matrix(mask));
}

Matrix optional_matrix(SEXP x) {
  return Rf_isNull(x) != 0 ? Matrix() : as_matrix(x);
}

SolverOptions as_solver_options(const Rcpp::List& settings) {
  return {Rcpp::as<double>(settings["tolerance"]),
          Rcpp::as<int>(settings["max_iterations"])};
}

Rcpp::List r_status(const SolverStatus& status) {
  return Rcpp::List::create(Rcpp::Named("converged") = status.converged,
                            Rcpp::Named("iterations") = status.iterations,
                            Rcpp::Named("kkt") = status.kkt,
                            Rcpp::Named("objective") = status.objective);
}

Rcpp::NumericMatrix r_matrix(const Matrix& x) {
  return {static_cast<int>(x.rows()), static_cast<int>(x.cols()), x.data()};
}

Rcpp::NumericVector r_vector(const Vector& x) {
  return Rcpp::NumericVector(x.data(), x.data() + x.size());
}

Rcpp::NumericMatrix r_laplacian(const Graph& graph, const Vector& weights) {
  Matrix laplacian;
  build_laplacian(graph, weights, laplacian);
  return r_matrix(laplacian);
}

}  // namespace mswdro

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_backend() {
  return Rcpp::List::create(
      Rcpp::Named("avx2") = &mswdro::native_backend() == mswdro::avx2_backend(),
      Rcpp::Named("tuned_blas") = mswdro::blas_is_tuned());
}
