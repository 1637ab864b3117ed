// The signed problem, one block of nodes at a time.
//
// Without the norm's term, no edge joins two sets of nodes between which every
// covariance is within rho of zero (Witten, Friedman and Simon, 2011). Those
// pairs meet the KKT conditions exactly, so the blocks' certificates suffice.
#ifndef MSWDRO_SIGNED_BLOCKS_H_
#define MSWDRO_SIGNED_BLOCKS_H_

#include "signed/solver.h"

namespace mswdro {

// As SignedSolver::solve().
SignedStatus solve_blocks(const SignedProblem& problem,
                          const SolverOptions& options, Runtime& runtime,
                          Matrix& precision);

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_BLOCKS_H_
