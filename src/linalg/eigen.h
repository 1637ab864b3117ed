// Includes Eigen as a system header, so that compiling the package shows our
// warnings and not thousands about Eigen's vector types.
#ifndef MSWDRO_LINALG_EIGEN_H_
#define MSWDRO_LINALG_EIGEN_H_

#if defined(__GNUC__)
#pragma GCC system_header
#endif

#include <Eigen/Core>
#ifdef MSWDRO_EIGEN_DECOMPOSITIONS
#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#endif

#endif  // MSWDRO_LINALG_EIGEN_H_
