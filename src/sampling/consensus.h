#ifndef MSWDRO_SAMPLING_CONSENSUS_H_
#define MSWDRO_SAMPLING_CONSENSUS_H_

#include <cstddef>
#include <memory>
#include <vector>

#include "sampling/sharing.h"

namespace mswdro {

// The sources as noisy raters of one graph that they share (Dawid and Skene).
// A source has a shared edge at its own hit rate, and any other pair at its own
// false-alarm rate.
class Consensus {
 public:
  // `densities` guesses each source's share of edges.
  Consensus(Index pairs, const Array& densities, const Sampling& sampling);

  // A source's prior odds of each edge, given the other sources.
  const Array& odds(std::size_t source) const { return raters_[source].odds; }

  // Takes a source's sweep under those odds, and makes one step of EM for its
  // rates. Sources may report at the same time.
  void report(std::size_t source, const Array& present,
              const Array& bayes_factor);

  // Once all have reported: updates the shared graph and every source's odds.
  // `keep` adds this round to changes().
  void combine(bool keep);

  // That the shared graph changes, at each boundary between ordered sources.
  Vector changes() const { return sharing_->changes(); }

  // That each candidate is an edge of each group's shared graph, in the
  // columns.
  const Matrix& probability() const { return probability_; }
  Vector sizes() const { return sharing_->sizes(); }

 private:
  struct Rater {
    double hit = 0.0;
    double false_alarm = 0.0;
    double density = 0.0;
    double shared_density = 0.0;
    // The likelihood ratio of a shared edge, from this source's data.
    Array ratio;
    // The odds of a shared edge, and of its own, from the others' data.
    Array shared_odds, odds;
  };

  std::vector<Rater> raters_;
  std::unique_ptr<Sharing> sharing_;
  Sharing::States states_;
  Matrix probability_;
};

}  // namespace mswdro

#endif  // MSWDRO_SAMPLING_CONSENSUS_H_
