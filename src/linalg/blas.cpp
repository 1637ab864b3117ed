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

template <typename Function>
Function* find([[maybe_unused]] const char* name) {
#ifdef _WIN32
  return nullptr;
#else
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
#endif
}

// Empty unless the BLAS is known to be safe to call from several threads.
BlasThreads find_blas_threads() {
  // FlexiBLAS forwards to any library, and can change it while R runs.
  if (find<int()>("flexiblas_get_num_threads") != nullptr) {
    return {};
  }
  // A serial build of OpenBLAS may share its buffers without a lock, and does
  // not say whether it does.
  if (const auto parallel = find<int()>("openblas_get_parallel")) {
    return parallel() == 0
               ? BlasThreads()
               : BlasThreads{find<int()>("openblas_get_num_threads"),
                             find<void(int)>("openblas_set_num_threads")};
  }
  return {find<int()>("MKL_Get_Max_Threads"),
          find<void(int)>("MKL_Set_Num_Threads")};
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

bool blas_is_tuned() {
  return blas_threads().get != nullptr && blas_threads().set != nullptr;
}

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
  static const auto set = find<void(int)>("omp_set_num_threads");
  if (set != nullptr) {
    set(1);
  }
}

}  // namespace mswdro
