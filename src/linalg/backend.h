// What a linear algebra back end provides. No Eigen type appears here, because
// the back ends compile Eigen for different instruction sets.
#ifndef MSWDRO_LINALG_BACKEND_H_
#define MSWDRO_LINALG_BACKEND_H_

#include <cstddef>
#include <memory>

namespace mswdro {

// A column-major block of someone else's memory.
template <typename Scalar>
struct BasicView {
  Scalar* data;
  std::ptrdiff_t rows;
  std::ptrdiff_t cols;
  std::ptrdiff_t stride;
};
using View = BasicView<double>;
using ConstView = BasicView<const double>;

enum class Op { kPlain, kTransposed };

// Holds the workspace for decompositions of one size.
class EigenKernel {
 public:
  virtual ~EigenKernel() = default;
  // Replaces the lower triangle of `a` by the eigenvectors, in ascending order
  // of `values`.
  virtual bool decompose(View a, double* values) = 0;
};

// Symmetric and triangular arguments live in the lower triangle.
class Backend {
 public:
  virtual ~Backend() = default;
  // out = alpha op(a) op(b) + beta out
  virtual void multiply(ConstView a, Op op_a, ConstView b, Op op_b, View out,
                        double alpha, double beta) const = 0;
  // out = op(a) op(a)'
  virtual void gram(ConstView a, Op op, View out) const = 0;
  virtual bool cholesky(View a) const = 0;
  // Replaces a Cholesky factor C by (C C')^-1, using `scratch` of equal size.
  virtual void invert_cholesky(View factor, View scratch) const = 0;
  // b = b C^-T
  virtual void solve_right(ConstView factor, View b) const = 0;
  virtual std::unique_ptr<EigenKernel> eigen_kernel(
      std::ptrdiff_t size) const = 0;
};

// An undirected graph in compressed columns: every edge appears at both ends,
// and a node's neighbours are in ascending order.
struct SparseView {
  const int* start;
  const int* neighbour;
  const double* value;
  const double* diagonal = nullptr;  // in place of the degrees
};

// Eigen's kernels, with the sparse ones that the BLAS lacks.
class NativeBackend : public Backend {
 public:
  // out = a L, for the Laplacian L of `graph`.
  virtual void times_laplacian(ConstView a, SparseView graph,
                               View out) const = 0;
  // out += a x
  virtual void add_columns(ConstView a, const double* x, double* out) const = 0;
  // The diagonal of a' b, and its lower triangle on the edges of `graph`.
  virtual void sampled_product(ConstView a, ConstView b, SparseView graph,
                               double* diagonal, double* entries) const = 0;
};

const NativeBackend& portable_backend();
// Null where the compiler or the processor lacks AVX2 and FMA.
const NativeBackend* avx2_backend();
const Backend& blas_backend();

// Windows is left out because g++ cannot align its stack for AVX there.
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__) && \
    !defined(_WIN32)
#define MSWDRO_AVX2_KERNELS
// Must not be called unless the processor has AVX2 and FMA.
const NativeBackend* make_avx2_backend();
#endif

}  // namespace mswdro

#endif  // MSWDRO_LINALG_BACKEND_H_
