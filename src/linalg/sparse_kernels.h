// The products behind the Hessians and the samplers; see NativeBackend. They
// use the compiler's vector type, because g++ does not inline Eigen's small
// expressions under a target pragma. Compiled once per instruction set, like
// kernels.h.
#ifndef MSWDRO_LINALG_SPARSE_KERNELS_H_
#define MSWDRO_LINALG_SPARSE_KERNELS_H_

#include <cstddef>
#include <cstring>

#include "linalg/backend.h"

namespace mswdro {
namespace {

#ifdef __AVX__
constexpr std::ptrdiff_t kLanes = 4;
#else
constexpr std::ptrdiff_t kLanes = 2;
#endif
using Lanes [[gnu::vector_size(kLanes * sizeof(double))]] = double;

// Four registers of consecutive entries, whose sums do not wait for each other.
constexpr std::ptrdiff_t kStrip = 4 * kLanes;

inline Lanes load(const double* data, std::ptrdiff_t part) {
  Lanes lanes;
  std::memcpy(&lanes, data + part * kLanes, sizeof(lanes));
  return lanes;
}

inline void store(double* data, std::ptrdiff_t part, Lanes lanes) {
  std::memcpy(data + part * kLanes, &lanes, sizeof(lanes));
}

// A copy of the strip in `packed` stays in the cache, where its rows in `a`
// would each lie on a page of their own.
inline void strip_times_laplacian(ConstView a, SparseView graph, View out,
                                  std::ptrdiff_t row, double* packed) {
  for (std::ptrdiff_t i = 0; i < a.cols; ++i) {
    std::memcpy(packed + i * kStrip, a.data + row + i * a.stride,
                kStrip * sizeof(double));
  }
  for (std::ptrdiff_t i = 0; i < a.cols; ++i) {
    Lanes s0{}, s1{}, s2{}, s3{};
    double degree = 0.0;
    for (int k = graph.start[i]; k < graph.start[i + 1]; ++k) {
      const double* other = packed + graph.neighbour[k] * kStrip;
      const double weight = graph.value[k];
      s0 += weight * load(other, 0);
      s1 += weight * load(other, 1);
      s2 += weight * load(other, 2);
      s3 += weight * load(other, 3);
      degree += weight;
    }
    if (graph.diagonal != nullptr) {
      degree = graph.diagonal[i];
    }
    const double* own = packed + i * kStrip;
    double* result = out.data + row + i * out.stride;
    store(result, 0, degree * load(own, 0) - s0);
    store(result, 1, degree * load(own, 1) - s1);
    store(result, 2, degree * load(own, 2) - s2);
    store(result, 3, degree * load(own, 3) - s3);
  }
}

inline void row_times_laplacian(ConstView a, SparseView graph, View out,
                                std::ptrdiff_t row) {
  const double* in = a.data + row;
  for (std::ptrdiff_t i = 0; i < a.cols; ++i) {
    const double own = in[i * a.stride];
    const bool degrees = graph.diagonal == nullptr;
    double sum = degrees ? 0.0 : graph.diagonal[i] * own;
    for (int k = graph.start[i]; k < graph.start[i + 1]; ++k) {
      sum += graph.value[k] *
             ((degrees ? own : 0.0) - in[graph.neighbour[k] * a.stride]);
    }
    out.data[row + i * out.stride] = sum;
  }
}

// `packed` has room for kStrip rows.
inline void sparse_times_laplacian(ConstView a, SparseView graph, View out,
                                   double* packed) {
  const bool strips = a.rows >= kStrip;
  for (std::ptrdiff_t row = 0; row < a.rows; row += strips ? kStrip : 1) {
    if (strips) {
      // The last strip overlaps the one before it.
      strip_times_laplacian(
          a, graph, out, row + kStrip > a.rows ? a.rows - kStrip : row, packed);
    } else {
      row_times_laplacian(a, graph, out, row);
    }
  }
}

inline void strips_add_columns(ConstView a, const double* x, double* out) {
  std::ptrdiff_t row = 0;
  for (; row + kStrip <= a.rows; row += kStrip) {
    double* const sum = out + row;
    Lanes s0 = load(sum, 0), s1 = load(sum, 1), s2 = load(sum, 2),
          s3 = load(sum, 3);
    for (std::ptrdiff_t k = 0; k < a.cols; ++k) {
      const double* column = a.data + row + k * a.stride;
      s0 += x[k] * load(column, 0);
      s1 += x[k] * load(column, 1);
      s2 += x[k] * load(column, 2);
      s3 += x[k] * load(column, 3);
    }
    store(sum, 0, s0);
    store(sum, 1, s1);
    store(sum, 2, s2);
    store(sum, 3, s3);
  }
  for (; row + kLanes <= a.rows; row += kLanes) {
    Lanes sum = load(out + row, 0);
    for (std::ptrdiff_t k = 0; k < a.cols; ++k) {
      sum += x[k] * load(a.data + row + k * a.stride, 0);
    }
    store(out + row, 0, sum);
  }
  for (; row < a.rows; ++row) {
    double sum = out[row];
    for (std::ptrdiff_t k = 0; k < a.cols; ++k) {
      sum += x[k] * a.data[row + k * a.stride];
    }
    out[row] = sum;
  }
}

inline double dot(const double* a, const double* b, std::ptrdiff_t size) {
  Lanes s0{}, s1{}, s2{}, s3{};
  const double* const end = a + size;
  for (; end - a >= kStrip; a += kStrip, b += kStrip) {
    s0 += load(a, 0) * load(b, 0);
    s1 += load(a, 1) * load(b, 1);
    s2 += load(a, 2) * load(b, 2);
    s3 += load(a, 3) * load(b, 3);
  }
  for (; end - a >= kLanes; a += kLanes, b += kLanes) {
    s0 += load(a, 0) * load(b, 0);
  }
  s0 = (s0 + s1) + (s2 + s3);
  double sum = 0.0;
  for (std::ptrdiff_t lane = 0; lane < kLanes; lane += 2) {
    sum += s0[lane] + s0[lane + 1];
  }
  for (; a < end; ++a, ++b) {
    sum += *a * *b;
  }
  return sum;
}

inline void sparse_sampled_product(ConstView a, ConstView b, SparseView graph,
                                   double* diagonal, double* entries) {
  for (std::ptrdiff_t j = 0; j < b.cols; ++j) {
    const double* right = b.data + j * b.stride;
    diagonal[j] = dot(a.data + j * a.stride, right, a.rows);
    for (int k = graph.start[j]; k < graph.start[j + 1]; ++k) {
      if (graph.neighbour[k] > j) {
        *entries++ = dot(a.data + graph.neighbour[k] * a.stride, right, a.rows);
      }
    }
  }
}

}  // namespace
}  // namespace mswdro

#endif  // MSWDRO_LINALG_SPARSE_KERNELS_H_
