#include "linalg/detached.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <thread>
#include <utility>

#include "linalg/blas.h"
#include "linalg/dense.h"
#include "runtime/runtime.h"

namespace mswdro {
namespace {

// About half a second on a slow back end. Below it, the copies would cost more
// than the wait that they save.
constexpr double kLongJob = 4e9;

using Block = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;

Block block(View v) {
  return {v.data, v.rows, v.cols, Eigen::OuterStride<>(v.stride)};
}

// Only an input's copy is ever written to.
View input(ConstView v) {
  return {const_cast<double*>(v.data), v.rows, v.cols, v.stride};
}

ConstView fixed(View v) { return {v.data, v.rows, v.cols, v.stride}; }

double volume(Index a, Index b, Index c) {
  return static_cast<double>(a) * static_cast<double>(b) *
         static_cast<double>(c);
}

class StoppableEigenKernel final : public EigenKernel {
 public:
  explicit StoppableEigenKernel(const Backend& backend) : backend_(&backend) {}

  bool decompose(View a, double* values) override {
    return run_stoppably(12.0 * volume(a.rows, a.rows, a.rows),
                         {a, {values, a.rows, 1, a.rows}}, 2,
                         [backend = backend_](const std::vector<View>& v) {
                           return backend->eigen_kernel(v[0].rows)->decompose(
                               v[0], v[1].data);
                         }) != 0;
  }

 private:
  const Backend* backend_;
};

class StoppableBackend final : public Backend {
 public:
  explicit StoppableBackend(const Backend& backend) : backend_(&backend) {}

  void multiply(ConstView a, Op op_a, ConstView b, Op op_b, View out,
                double alpha, double beta) const override {
    run_stoppably(2.0 * volume(a.rows, a.cols, out.cols),
                  {out, input(a), input(b)}, 1,
                  [=, backend = backend_](const std::vector<View>& v) {
                    backend->multiply(fixed(v[1]), op_a, fixed(v[2]), op_b,
                                      v[0], alpha, beta);
                    return 0;
                  });
  }

  void gram(ConstView a, Op op, View out) const override {
    run_stoppably(volume(a.rows, a.cols, out.cols), {out, input(a)}, 1,
                  [op, backend = backend_](const std::vector<View>& v) {
                    backend->gram(fixed(v[1]), op, v[0]);
                    return 0;
                  });
  }

  bool cholesky(View a) const override {
    return run_stoppably(volume(a.rows, a.rows, a.rows) / 2.0, {a}, 1,
                         [backend = backend_](const std::vector<View>& v) {
                           return backend->cholesky(v[0]);
                         }) != 0;
  }

  void invert_cholesky(View factor, View scratch) const override {
    run_stoppably(volume(factor.rows, factor.rows, factor.rows),
                  {factor, scratch}, 1,
                  [backend = backend_](const std::vector<View>& v) {
                    backend->invert_cholesky(v[0], v[1]);
                    return 0;
                  });
  }

  void solve_right(ConstView factor, View b) const override {
    run_stoppably(volume(b.rows, b.cols, b.cols), {b, input(factor)}, 1,
                  [backend = backend_](const std::vector<View>& v) {
                    backend->solve_right(fixed(v[1]), v[0]);
                    return 0;
                  });
  }

  std::unique_ptr<EigenKernel> eigen_kernel(
      std::ptrdiff_t /*size*/) const override {
    return std::make_unique<StoppableEigenKernel>(*backend_);
  }

 private:
  const Backend* backend_;
};

}  // namespace

int run_stoppably(double operations, const std::vector<View>& views,
                  std::size_t outputs, ViewJob job) {
  Runtime* const runtime = Runtime::current();
  if (runtime == nullptr) {
    return job(views);
  }
  runtime->checkpoint();
  if (operations < kLongJob) {
    return job(views);
  }
  const auto copies = std::make_shared<std::vector<Matrix>>();
  for (const View v : views) {
    copies->emplace_back(block(v));
  }
  std::packaged_task<int()> task([copies, job = std::move(job)] {
    keep_blas_on_this_thread();
    std::vector<View> own;
    for (Matrix& copy : *copies) {
      own.push_back(view(copy));
    }
    return job(own);
  });
  std::future<int> result = task.get_future();
  std::thread(std::move(task)).detach();
  while (result.wait_for(std::chrono::milliseconds(50)) !=
         std::future_status::ready) {
    runtime->checkpoint();
  }
  for (std::size_t k = 0; k < outputs; ++k) {
    block(views[k]) = (*copies)[k];
  }
  return result.get();
}

std::unique_ptr<Backend> stoppable_backend(const Backend& backend) {
  return std::make_unique<StoppableBackend>(backend);
}

}  // namespace mswdro
