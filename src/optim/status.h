// When a solver stops, and how it ended.
#ifndef MSWDRO_OPTIM_STATUS_H_
#define MSWDRO_OPTIM_STATUS_H_

namespace mswdro {

struct SolverOptions {
  double tolerance = 1e-7;  // on the KKT residual
  int max_iterations = 500;
};

struct SolverStatus {
  bool converged = false;
  int iterations = 0;
  double kkt = 0.0;
  double objective = 0.0;
};

}  // namespace mswdro

#endif  // MSWDRO_OPTIM_STATUS_H_
