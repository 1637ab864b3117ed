#include "linalg/kernels.h"

namespace mswdro {

const NativeBackend& portable_backend() {
  static const EigenBackend backend;
  return backend;
}

}  // namespace mswdro
