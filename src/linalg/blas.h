// What the core needs to know about R's BLAS and LAPACK.
#ifndef MSWDRO_LINALG_BLAS_H_
#define MSWDRO_LINALG_BLAS_H_

#include "linalg/backend.h"

namespace mswdro {

// True for MKL and the threaded builds of OpenBLAS, which beat Eigen on all but
// small matrices and are known to be safe to call from several threads. The
// core never calls any other BLAS or LAPACK.
bool blas_is_tuned();

// Keeps the BLAS on one thread while it lives. Its threads would compete with
// ours, and their number would change the rounding.
class SingleThreadedBlas {
 public:
  SingleThreadedBlas();
  ~SingleThreadedBlas();
  SingleThreadedBlas(const SingleThreadedBlas&) = delete;
  SingleThreadedBlas& operator=(const SingleThreadedBlas&) = delete;

 private:
  int previous_ = 1;
};

// An OpenMP build of the BLAS counts its threads for each calling thread, so
// every thread that we start calls this first.
void keep_blas_on_this_thread();

}  // namespace mswdro

#endif  // MSWDRO_LINALG_BLAS_H_
