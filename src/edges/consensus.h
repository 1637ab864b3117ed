#ifndef MSWDRO_EDGES_CONSENSUS_H_
#define MSWDRO_EDGES_CONSENSUS_H_

#include <cstddef>
#include <vector>

#include "edges/chain.h"

namespace mswdro {

// The sources as noisy raters of one graph that they share (Dawid and Skene).
// A source has a shared edge at its own hit rate, and any other pair at its own
// false-alarm rate.
class Consensus {
 public:
  // `densities` guesses each source's share of edges.
  Consensus(Index pairs, const Array& densities);

  // Takes a source's latest Bayes factors. Sources may report at the same time.
  void report(std::size_t source, const Array& bayes_factor);

  // Once all have reported: updates the shared graph.
  void combine();

  // One step of EM for a source's rates, and then its prior odds of each edge
  // given the other sources. Sources may ask at the same time.
  const Array& advise(std::size_t source);

  // That each candidate is an edge of the shared graph.
  const Array& probability() const { return probability_; }

 private:
  struct Rater {
    double hit = 0.0;
    double false_alarm = 0.0;
    double density = 0.0;
    // The likelihood of the source's data, with and without the shared edge.
    Array with, without;
    Array log_ratio;
    Array odds;
  };

  std::vector<Rater> raters_;
  double density_;
  Array odds_;
  Array probability_;
};

}  // namespace mswdro

#endif  // MSWDRO_EDGES_CONSENSUS_H_
