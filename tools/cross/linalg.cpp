// Checks the core's threads, draws and linear algebra without R.
#include <stdexcept>
#include <string>

#include "checks.h"
#include "linalg/dense.h"
#include "linalg/factor.h"
#include "linalg/spectral.h"
#include "linalg/stoppable.h"
#include "runtime/runtime.h"

using namespace mswdro;

namespace {

Matrix lower(const Matrix& a) { return a.triangularView<Eigen::Lower>(); }

Matrix square(const Matrix& a) { return product(a, a.transpose()); }

// Pieces this small cut every operation several times over.
void check_pieces(Draws& draws) {
  const auto pieces = stoppable_backend(native_backend(), 1e5);
  const Matrix a = random_matrix(67, 91, draws);
  const Matrix b = random_matrix(91, 75, draws);
  const Matrix c = random_matrix(67, 75, draws);
  for (const Op op_a : {kPlain, kTransposed}) {
    const Matrix left = op_a == kPlain ? a : Matrix(a.transpose());
    for (const Op op_b : {kPlain, kTransposed}) {
      const Matrix right = op_b == kPlain ? b : Matrix(b.transpose());
      Matrix out = c;
      pieces->multiply(const_view(left), op_a, const_view(right), op_b,
                       view(out), 2.0, 0.5);
      check_close("a product in pieces", out, 2.0 * product(a, b) + 0.5 * c);
    }
    Matrix out = Matrix::Ones(a.rows(), a.rows());
    pieces->gram(const_view(left), op_a, view(out));
    check_close("a Gram matrix in pieces", lower(out), lower(square(a)));
  }

  const Index n = 301;
  const Matrix covariance = square(random_matrix(n, 2 * n, draws));
  Matrix work = lower(covariance), scratch(n, n);
  check("a positive definite matrix is accepted", pieces->cholesky(view(work)));
  check_close("a Cholesky factor in pieces", square(lower(work)), covariance);
  pieces->invert_cholesky(view(work), view(scratch));
  mirror_lower(work);
  check_close("an inverse in pieces", product(work, covariance),
              Matrix::Identity(n, n));
  work = covariance;
  work(n - 1, n - 1) = 0.0;
  check("an indefinite matrix is refused", !pieces->cholesky(view(work)));
}

void check_decompositions(Draws& draws) {
  const Matrix singular = square(random_matrix(90, 70, draws));
  const Matrix factor = psd_factor(singular, Space::kFull);
  check("the rank of a singular covariance", factor.cols() == 70);
  check_close("its factor", square(factor), singular);

  SymmetricEigen eigen;
  eigen.compute(singular);
  check_close("its eigenvectors", product(singular, eigen.vectors),
              eigen.vectors * eigen.values.asDiagonal());

  Matrix wide = random_matrix(30, 45, draws);
  wide.rightCols(25).setZero();
  const Svd svd(wide);
  const Matrix identity = Matrix::Identity(30, 30);
  check_close("a singular value decomposition",
              product(svd.u * svd.values.asDiagonal(), svd.vt), wide);
  check_close("its left vectors", square(svd.u), identity);
  check_close("its right vectors", square(svd.vt), identity);
}

// Only the monitor's exception can end these tasks.
void check_interrupt() {
  Runtime runtime(2, [](const Progress& /*progress*/) {
    throw std::runtime_error("interrupt");
  });
  std::string ending;
  try {
    runtime.parallel_for(2, [](Index /*task*/) {
      while (true) {
        stop_if_asked();
      }
    });
  } catch (const std::runtime_error& error) {
    ending = error.what();
  }
  check("an interrupt stops both threads", ending == "interrupt");
}

}  // namespace

int main() {
  Draws draws(1);
  check("the first draw under seed 1",
        draws.uniform() == (1791095845 + 0.5) * 0x1p-32);
  check_pieces(draws);
  check_decompositions(draws);
  check_interrupt();
  return failures;
}
