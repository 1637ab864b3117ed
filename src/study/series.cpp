#include "study/series.h"

#include "linalg/dense.h"

namespace mswdro {

Matrix run_series(const Matrix& effects, const ConstMatrixRef& rows) {
  const Index nodes = effects.cols();
  const Index lags = effects.rows() / nodes;
  const Matrix moves = effects.transpose();
  Matrix series = rows.transpose();
  for (Index t = lags; t < series.cols(); ++t) {
    for (Index lag = 0; lag < lags; ++lag) {
      add_columns(moves.middleCols(lag * nodes, nodes),
                  series.col(t - 1 - lag).data(), series.col(t).data());
    }
  }
  return series.transpose();
}

}  // namespace mswdro
