// Takes the place of linalg/blas.cpp where there is no R to provide a BLAS. The
// core then takes the path that it takes on Windows and with Accelerate.
#include <stdexcept>

#include "linalg/blas.h"

namespace mswdro {

bool blas_is_tuned() { return false; }

const Backend& blas_backend() {
  throw std::logic_error("a BLAS that is not known to be safe was called");
}

}  // namespace mswdro
