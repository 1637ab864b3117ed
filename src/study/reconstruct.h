// Predicting nodes from their neighbours in a graph.
//
// Rows are grouped by their missing nodes. Those get the harmonic extension of
// the observed ones (Zhu, Ghahramani and Lafferty, 2003), and each observed
// node is predicted in the Schur complement that eliminates them.
#ifndef MSWDRO_STUDY_RECONSTRUCT_H_
#define MSWDRO_STUDY_RECONSTRUCT_H_

#include <vector>

#include "linalg/types.h"
#include "runtime/runtime.h"

namespace mswdro {

// Each node's mean given the other observed nodes of its row. `balanced` says
// that the rows of `precision` sum to zero. NaN marks a node that is not
// observed, and `component` labels the nodes' connected components. A node
// whose component has no other observed node gets zero.
Matrix reconstruct(const Matrix& precision, bool balanced,
                   const std::vector<int>& component,
                   const ConstMatrixRef& rows, Runtime& runtime);

}  // namespace mswdro

#endif  // MSWDRO_STUDY_RECONSTRUCT_H_
