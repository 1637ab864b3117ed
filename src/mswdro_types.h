// Rcpp puts this first in RcppExports.cpp, ahead of its own include of Eigen.
#ifndef MSWDRO_TYPES_H_
#define MSWDRO_TYPES_H_

#if defined(__GNUC__)
#pragma GCC system_header
#endif

#include <RcppEigen.h>

#endif  // MSWDRO_TYPES_H_
