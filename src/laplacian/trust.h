#ifndef MSWDRO_LAPLACIAN_TRUST_H_
#define MSWDRO_LAPLACIAN_TRUST_H_

#include "laplacian/chain.h"

namespace mswdro {

// The target's prior of each edge: a logistic regression on the sources' shared
// graph and on each source's own, fitted to the target's edges by EM. It starts
// by believing the shared graph, and the target's data move it from there. So
// sources that agree with each other but not with the target lose their say.
class Trust {
 public:
  // For a site on its own, with a guess at its share of edges.
  Trust(Index pairs, double density);

  // Edge probabilities: `shared`, and a column for each source.
  Trust(const Array& shared, const Matrix& sources);

  // One Newton step towards the target's edge probabilities.
  void learn(const Array& probability);

  const Array& odds() const { return odds_; }

 private:
  void predict();

  Matrix features_;
  // The coefficients' independent normal priors.
  Vector centre_, precision_;
  Vector coefficients_;
  Array odds_;
  Matrix weighted_, information_;
};

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_TRUST_H_
