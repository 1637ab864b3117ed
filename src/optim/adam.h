// Adam (Kingma and Ba, 2015): gradient steps, each parameter scaled by running
// moments of its own gradient.
#ifndef MSWDRO_OPTIM_ADAM_H_
#define MSWDRO_OPTIM_ADAM_H_

#include <cmath>

#include "linalg/types.h"

namespace mswdro {

// Adam (Kingma and Ba). Its state is public so that training can be resumed.
struct Adam {
  explicit Adam(Index size)
      : first(Vector::Zero(size)), second(Vector::Zero(size)) {}

  void step(const Vector& gradient, double rate, Vector& parameters) {
    ++steps;
    first = first_decay * first + (1.0 - first_decay) * gradient;
    second =
        second_decay * second + (1.0 - second_decay) * gradient.cwiseAbs2();
    const double first_bias = 1.0 - std::pow(first_decay, steps);
    const double second_bias = 1.0 - std::pow(second_decay, steps);
    parameters.array() -= rate / first_bias * first.array() /
                          ((second.array() / second_bias).sqrt() + 1e-8);
  }

  Vector first;
  Vector second;
  int steps = 0;
  double first_decay = 0.9;
  double second_decay = 0.999;
};

}  // namespace mswdro

#endif  // MSWDRO_OPTIM_ADAM_H_
