// What the core needs to know about R's BLAS and LAPACK.
#ifndef MSWDRO_LINALG_BLAS_H_
#define MSWDRO_LINALG_BLAS_H_

#include "linalg/backend.h"

namespace mswdro {

// True for OpenBLAS and MKL, which beat Eigen on all but small matrices.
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

// The thin decomposition a = u diag(values) vt. Destroys `a`.
bool lapack_svd(View a, View u, double* values, View vt);

// Pivoted Cholesky in the lower triangle; returns the rank. `pivots` count
// from one.
int lapack_pivoted_cholesky(View a, int* pivots, double tolerance);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_BLAS_H_
