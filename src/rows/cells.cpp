#include "rows/cells.h"

#include <algorithm>
#include <cmath>

#include "graph/neighbours.h"
#include "linalg/dense.h"

namespace mswdro {

// By rejection from the law that suits the interval (Robert, 1995).
double truncated_normal(double low, double high, Draws& draws) {
  const double sign = high < -low ? -1.0 : 1.0;
  const double from = sign > 0.0 ? low : -high;
  const double to = sign > 0.0 ? high : -low;
  const double peak = std::max(from, 0.0);
  const bool narrow = (to - from) * (1.0 + peak) < 2.0;
  const double rate =
      from > 0.0 ? (from + std::sqrt(from * from + 4.0)) / 2.0 : 0.0;
  while (true) {
    double x = 0.0;
    double energy = 0.0;
    if (narrow) {
      x = from + (to - from) * draws.uniform();
      energy = (x - peak) * (x + peak) / 2.0;
    } else if (from > 0.0) {
      x = from - std::log(draws.uniform()) / rate;
      energy = (x - rate) * (x - rate) / 2.0;
    } else {
      x = draws.normal();
    }
    if (x >= from && x <= to) {
      const double u = energy > 0.0 ? draws.uniform() : 0.0;
      if (u < 1.0 - energy || u < std::exp(-energy)) {
        return sign * x;
      }
    }
  }
}

Cells::Cells(const SiteData& site)
    : site_(&site),
      open_(static_cast<std::size_t>(site.rows.rows())),
      later_(Eigen::MatrixXi::Constant(site.lags(), site.rows.cols(), -1)) {
  for (int t = 0; t < site.rows.cols(); ++t) {
    for (Index j = 0; j < site.rows.rows(); ++j) {
      if (site.lower(j, t) < site.upper(j, t)) {
        open_[j].push_back(t);
      }
    }
    for (Index lag = 0; lag < site.lags() && site.modelled(t); ++lag) {
      later_(lag, site.earlier(lag, t)) = t;
    }
  }
}

void Cells::redraw(const Matrix& precision, Draws& draws, Rows& rows) {
  const Index nodes = precision.rows();
  // No rejection would ever end.
  if (!precision.allFinite() || !rows.residuals.allFinite()) {
    fail_collinear();
  }
  Matrix& residuals = rows.residuals;
  // How a lagged node moves the later residuals, and K times that.
  const Matrix moves = rows.effects.topRows(site_->lags() * nodes).transpose();
  Matrix pulls;
  if (site_->lags() > 0) {
    multiply(precision, kPlain, moves, kPlain, pulls);
  }
  for (Index j = 0; j < nodes; ++j) {
    for (const int t : open_[j]) {
      // A row that is not modelled has standard normal cells.
      const bool modelled = site_->modelled(t);
      double curvature = modelled ? precision(j, j) : 1.0;
      double slope = modelled ? -precision.col(j).dot(residuals.col(t))
                              : -rows.values(j, t);
      for (Index lag = 0; lag < later_.rows(); ++lag) {
        if (later_(lag, t) >= 0) {
          const auto pull = pulls.col(lag * nodes + j);
          curvature += pull.dot(moves.col(lag * nodes + j));
          slope += pull.dot(residuals.col(later_(lag, t)));
        }
      }
      const double root = std::sqrt(curvature);
      const double centre = rows.values(j, t) + slope / curvature;
      const double change =
          slope / curvature +
          truncated_normal((site_->lower(j, t) - centre) * root,
                           (site_->upper(j, t) - centre) * root, draws) /
              root;
      rows.values(j, t) += change;
      residuals(j, t) += modelled ? change : 0.0;
      for (Index lag = 0; lag < later_.rows(); ++lag) {
        if (later_(lag, t) >= 0) {
          residuals.col(later_(lag, t)) -= change * moves.col(lag * nodes + j);
        }
      }
    }
  }
}

}  // namespace mswdro
