#include "linalg/kernels.h"

namespace mswdro {

const NativeBackend& portable_backend() {
  static const EigenBackend backend;
  return backend;
}

const NativeBackend* avx2_backend() {
#ifdef MSWDRO_AVX2_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return make_avx2_backend();
  }
#endif
  return nullptr;
}

}  // namespace mswdro
