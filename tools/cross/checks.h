// What the core's test programs share.
#ifndef MSWDRO_CROSS_CHECKS_H_
#define MSWDRO_CROSS_CHECKS_H_

#include <cstdio>

#include "linalg/types.h"
#include "runtime/draws.h"

namespace mswdro {

// The exit status of the program.
inline int failures = 0;

inline void check(const char* name, bool holds) {
  std::printf("%-6s %s\n", holds ? "ok" : "FAILED", name);
  failures += holds ? 0 : 1;
}

// The error is relative, in the Frobenius norm.
inline void check_close(const char* name, const Matrix& found,
                        const Matrix& expected, double tolerance = 1e-12) {
  const double error = (found - expected).norm() / expected.norm();
  char line[200];
  std::snprintf(line, sizeof line, "%s (error %.0e)", name, error);
  check(line, error <= tolerance);
}

inline Matrix random_matrix(Index rows, Index cols, Draws& draws) {
  Matrix a(rows, cols);
  for (Index i = 0; i < a.size(); ++i) {
    a(i) = draws.normal();
  }
  return a;
}

// By the definition, which shares no kernel with the core.
inline Matrix product(const Matrix& a, const Matrix& b) {
  return a.lazyProduct(b);
}

}  // namespace mswdro

#endif  // MSWDRO_CROSS_CHECKS_H_
