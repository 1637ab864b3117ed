#include "linalg/blas.h"

#include <R_ext/BLAS.h>
#include <R_ext/Lapack.h>
#ifndef _WIN32
#include <dlfcn.h>
#endif

#include <algorithm>
#include <vector>

namespace mswdro {
namespace {

struct BlasThreads {
  int (*get)() = nullptr;
  void (*set)(int) = nullptr;
};

BlasThreads find_blas_threads() {
#ifndef _WIN32
  const char* const names[][2] = {
      {"openblas_get_num_threads", "openblas_set_num_threads"},
      {"MKL_Get_Max_Threads", "MKL_Set_Num_Threads"},
      {"flexiblas_get_num_threads", "flexiblas_set_num_threads"}};
  for (const auto& pair : names) {
    void* get = dlsym(RTLD_DEFAULT, pair[0]);
    void* set = dlsym(RTLD_DEFAULT, pair[1]);
    if (get != nullptr && set != nullptr) {
      return {reinterpret_cast<int (*)()>(get),
              reinterpret_cast<void (*)(int)>(set)};
    }
  }
#endif
  return {};
}

const BlasThreads& blas_threads() {
  static const BlasThreads threads = find_blas_threads();
  return threads;
}

// A view's dimensions as Fortran takes them.
struct Shape {
  template <typename Scalar>
  explicit Shape(BasicView<Scalar> v)
      : rows(static_cast<int>(v.rows)),
        cols(static_cast<int>(v.cols)),
        stride(std::max(1, static_cast<int>(v.stride))) {}
  int rows;
  int cols;
  int stride;
};

const char* flag(Op op) { return op == Op::kPlain ? "N" : "T"; }

class LapackEigenKernel final : public EigenKernel {
 public:
  explicit LapackEigenKernel(std::size_t n)
      : work_(1 + 70 * n + 2 * n * n), integer_work_(3 + 5 * n) {}

  bool decompose(View a, double* values) override {
    const Shape s(a);
    const int size = static_cast<int>(work_.size());
    const int integer_size = static_cast<int>(integer_work_.size());
    int info = 0;
    F77_CALL(dsyevd)
    ("V", "L", &s.rows, a.data, &s.stride, values, work_.data(), &size,
     integer_work_.data(), &integer_size, &info FCONE FCONE);
    return info == 0;
  }

 private:
  std::vector<double> work_;
  std::vector<int> integer_work_;
};

class BlasBackend final : public Backend {
 public:
  void multiply(ConstView a, Op op_a, ConstView b, Op op_b, View out,
                double alpha, double beta) const override {
    const Shape sa(a), sb(b), so(out);
    const int depth = op_a == Op::kPlain ? sa.cols : sa.rows;
    F77_CALL(dgemm)
    (flag(op_a), flag(op_b), &so.rows, &so.cols, &depth, &alpha, a.data,
     &sa.stride, b.data, &sb.stride, &beta, out.data, &so.stride FCONE FCONE);
  }

  void gram(ConstView a, Op op, View out) const override {
    const Shape sa(a), so(out);
    const int depth = op == Op::kPlain ? sa.cols : sa.rows;
    const double one = 1.0;
    const double zero = 0.0;
    F77_CALL(dsyrk)
    ("L", flag(op), &so.rows, &depth, &one, a.data, &sa.stride, &zero, out.data,
     &so.stride FCONE FCONE);
  }

  bool cholesky(View a) const override {
    const Shape s(a);
    int info = 0;
    F77_CALL(dpotrf)("L", &s.rows, a.data, &s.stride, &info FCONE);
    return info == 0;
  }

  void invert_cholesky(View factor, View /*scratch*/) const override {
    const Shape s(factor);
    int info = 0;
    F77_CALL(dpotri)("L", &s.rows, factor.data, &s.stride, &info FCONE);
  }

  void solve_right(ConstView factor, View b) const override {
    const Shape sf(factor), sb(b);
    const double one = 1.0;
    F77_CALL(dtrsm)
    ("R", "L", "T", "N", &sb.rows, &sb.cols, &one, factor.data, &sf.stride,
     b.data, &sb.stride FCONE FCONE FCONE FCONE);
  }

  std::unique_ptr<EigenKernel> eigen_kernel(
      std::ptrdiff_t size) const override {
    return std::make_unique<LapackEigenKernel>(static_cast<std::size_t>(size));
  }
};

}  // namespace

const Backend& blas_backend() {
  static const BlasBackend backend;
  return backend;
}

bool blas_is_tuned() { return blas_threads().get != nullptr; }

SingleThreadedBlas::SingleThreadedBlas() {
  if (blas_is_tuned()) {
    previous_ = blas_threads().get();
    blas_threads().set(1);
  }
}

SingleThreadedBlas::~SingleThreadedBlas() {
  if (previous_ > 1) {
    blas_threads().set(previous_);
  }
}

void keep_blas_on_this_thread() {
#ifndef _WIN32
  static void* const set = dlsym(RTLD_DEFAULT, "omp_set_num_threads");
  if (set != nullptr) {
    reinterpret_cast<void (*)(int)>(set)(1);
  }
#endif
}

bool lapack_svd(View a, View u, double* values, View vt) {
  const Shape sa(a), su(u), sv(vt);
  const int size = 70 * (sa.rows + sa.cols);
  std::vector<double> work(static_cast<std::size_t>(size));
  int info = 0;
  F77_CALL(dgesvd)
  ("S", "S", &sa.rows, &sa.cols, a.data, &sa.stride, values, u.data, &su.stride,
   vt.data, &sv.stride, work.data(), &size, &info FCONE FCONE);
  return info == 0;
}

int lapack_pivoted_cholesky(View a, int* pivots, double tolerance) {
  const Shape s(a);
  std::vector<double> work(2 * static_cast<std::size_t>(s.rows));
  int rank = 0;
  int info = 0;
  F77_CALL(dpstrf)
  ("L", &s.rows, a.data, &s.stride, pivots, &rank, &tolerance, work.data(),
   &info FCONE);
  return rank;
}

}  // namespace mswdro
