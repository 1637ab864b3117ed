#include "sampling/sharing.h"

#include "sampling/changes.h"

namespace mswdro {
namespace {

// All sites in one group.
class Exchangeable final : public Sharing {
 public:
  Index groups() const override { return 1; }
  Index group_of(Index /*site*/) const override { return 0; }
  bool at_once() const override { return false; }
  void smooth(const Eigen::ArrayXf& prior, const Eigen::ArrayXf& /*counts*/,
              bool /*keep*/, States& states) override {
    states[0].colwise() *= prior;
    normalize(states[0], states[0]);
  }
};

}  // namespace

std::unique_ptr<Sharing> make_sharing(Index sites, const Sampling& sampling,
                                      const Draws& draws) {
  if (sampling.ordered) {
    return std::make_unique<Changes>(sites, draws);
  }
  return std::make_unique<Exchangeable>();
}

}  // namespace mswdro
