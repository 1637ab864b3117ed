#include "baselines/training.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "linalg/dense.h"
#include "optim/adam.h"

namespace mswdro {
namespace {

GraphExample draw_example(const LabelledSite& site,
                          const BaselineSchedule& schedule, Draws& draws) {
  const Index n = site.rows.cols();
  const double wanted =
      schedule.fewest_rows *
      std::pow(schedule.most_rows / schedule.fewest_rows, draws.uniform());
  const Index count = std::min<Index>(std::lround(wanted), site.rows.rows());
  const std::vector<Index> chosen = draws.sample(site.rows.rows(), count);
  Matrix signals(n, count);
  for (Index k = 0; k < count; ++k) {
    signals.col(k) = site.rows.row(chosen[k]);
    signals.col(k).array() -= signals.col(k).mean();
  }
  if (schedule.center) {
    signals.colwise() -= Vector(signals.rowwise().mean());
  }
  Matrix scatter;
  gram(signals, kPlain, scatter);
  const double spread = scatter.trace() / static_cast<double>(n - 1);
  const double unit =
      spread / static_cast<double>(schedule.center ? count - 1 : count);
  // Repeated rows of discrete data can leave no variation to learn from.
  if (!(unit > 0.0)) {
    return {};
  }
  const std::vector<Index> order = draws.sample(n, n);
  return {reorder(scatter, order) / spread,
          reorder(site.laplacian, order) * unit};
}

}  // namespace

void train_network(BaselineNetwork& network,
                   const std::vector<LabelledSite>& sites,
                   const BaselineSchedule& schedule, Draws& draws,
                   Runtime& runtime,
                   const std::function<void(int, const Vector&)>& offer) {
  Vector parameters = network.initial(draws);
  const Vector rates = network.rates();
  Vector gradient, move;
  Adam adam(network.size());
  double usual_norm = 0.0;
  std::vector<GraphExample> batch;
  const auto stage = [&](std::int64_t step) {
    return step * schedule.checkpoints / schedule.steps;
  };
  for (int step = 1; step <= schedule.steps; ++step) {
    runtime.checkpoint();
    batch.clear();
    for (int b = 0; b < schedule.batch; ++b) {
      const Index site = draws.below(static_cast<Index>(sites.size()));
      GraphExample example = draw_example(sites[site], schedule, draws);
      if (example.covariance.size() > 0) {
        batch.push_back(std::move(example));
      }
    }
    gradient.setZero(network.size());
    if (!batch.empty()) {
      network.loss(parameters, batch, draws, gradient);
    }
    const double norm = gradient.norm();
    if (std::isfinite(norm) && norm > 0.0) {
      // One wild batch would otherwise stall Adam for hundreds of steps.
      const double kept =
          adam.steps == 0 ? norm : std::min(norm, 3 * usual_norm);
      usual_norm += (kept - usual_norm) * (adam.steps == 0 ? 1.0 : 0.1);
      gradient *= kept / norm;
      const double angle = 3.141592653589793 * (step - 1) / schedule.steps;
      move.setZero(network.size());
      adam.step(gradient, (1.0 + std::cos(angle)) / 2.0, move);
      parameters += rates.cwiseProduct(move);
      network.remember(adam.steps, parameters);
    }
    runtime.advance();
    if (step < schedule.steps && stage(step) > stage(step - 1)) {
      offer(step, parameters);
    }
  }
  offer(schedule.steps, parameters);
}

}  // namespace mswdro
