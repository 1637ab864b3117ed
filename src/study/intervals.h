// Gaussian rows whose cells are known only to lie in intervals.
//
// A row has mean zero. Its cell is a point where the bounds are equal, and a
// gap where both are infinite. Points and gaps are treated exactly. An interval
// is replaced by a Gaussian with its moments, so no result is random.
#ifndef MSWDRO_STUDY_INTERVALS_H_
#define MSWDRO_STUDY_INTERVALS_H_

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

struct RowBeliefs {
  Matrix mean;  // of each cell, given its whole row
  Vector log_probability;
};

// Takes the cells in turn, each given those before it (Mendell and Elston,
// 1974). Every step is a law, so the probabilities of all rows add up to one.
RowBeliefs condition_rows(const Matrix& covariance, const ConstMatrixRef& lower,
                          const ConstMatrixRef& upper, Runtime& runtime);

struct CellBeliefs {
  Matrix mean, variance;
};

// Each cell given the other cells of its row. An interval counts as the noisy
// measurement that would move its own margin as much. Refining those in turn
// would let a cell's value into its own prediction.
CellBeliefs predict_cells(const Matrix& covariance, const ConstMatrixRef& lower,
                          const ConstMatrixRef& upper, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_STUDY_INTERVALS_H_
