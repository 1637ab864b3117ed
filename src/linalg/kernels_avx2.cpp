// The kernels once more, with AVX2 and FMA, for processors that have them. No
// compiler flag is needed, so the build stays portable.
#include "linalg/backend.h"

#ifdef MSWDRO_AVX2_KERNELS

// The standard headers come first so that their inline functions, which the
// linker shares with other files, keep the portable instruction set.
#include <immintrin.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <complex>
#include <cstring>
#include <functional>
#include <limits>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#pragma GCC push_options
#pragma GCC target("avx2,fma")
// Eigen picks its packets by these macros, which older g++ does not set from
// the pragma.
#ifndef __AVX__
#define __AVX__ 1
#endif
#ifndef __AVX2__
#define __AVX2__ 1
#endif
#ifndef __FMA__
#define __FMA__ 1
#endif
// Another namespace keeps this copy of Eigen apart from the portable one.
#define Eigen EigenAvx2
#include "linalg/kernels.h"
#pragma GCC pop_options

const mswdro::NativeBackend* mswdro::make_avx2_backend() {
  static const EigenBackend backend;
  return &backend;
}

#endif
