// A Gibbs step for the sparse coefficients of one node on the others.
//
// Their log-likelihood is slope' x - x' H x / 2. Each is chosen with the others
// integrated out, so that collinear neighbours can trade places; as in Tipping
// and Faul (2003), that costs a rank-one update for each change. They are then
// drawn together.
#ifndef MSWDRO_GRAPH_NEIGHBOURS_H_
#define MSWDRO_GRAPH_NEIGHBOURS_H_

#include <functional>
#include <vector>

#include "graph/prior.h"
#include "runtime/draws.h"

namespace mswdro {

class Neighbours {
 public:
  // A coefficient's Gaussian prior; all zero if it is absent.
  struct Entry {
    double mean = 0.0;
    double variance = 0.0;
  };
  using Column = std::function<void(Index, Vector&)>;

  // The caller fills these before each begin(). `scale` turns a value of the
  // grid into each coefficient.
  Vector slope, diagonal, scale;

  // `column` gives the columns of H, and is called for few of them.
  void begin(Column column);

  // For a coefficient that is always there.
  void set_prior(Index i, Entry entry);

  // Chooses again each coefficient whose `index` into `choices` is not -1.
  // Those from `first` to before `last` leave their readings.
  void choose(const int* index, const SitePrior& prior, Index first, Index last,
              std::vector<Choice>& choices, std::vector<Reading>& readings,
              Draws& draws);

  // The coefficients x, and H x. Throws if rounding has left H indefinite.
  void draw(Draws& draws, Vector& x, Vector& image);

 private:
  Column column_;
  // Of each coefficient's log-likelihood, with the priors in entries_
  // integrated out.
  Vector slope_, curvature_;
  std::vector<Entry> entries_;
  std::vector<Index> slot_;     // of each one's column in columns_, or -1
  std::vector<Index> touched_;  // those that have one
  std::vector<Index> present_;
  Matrix columns_;  // of H
  Matrix updates_;  // the curvature has lost gain u u' for each
  std::vector<double> gains_, coefficients_;
  Vector work_;
};

// Replaces `slope` by a draw x with log density slope' x - x' precision x / 2,
// and `precision` by its factor.
void draw_gaussian(Matrix& precision, Vector& slope, Draws& draws);

// Says that some columns are too collinear to sample.
[[noreturn]] void fail_collinear();

}  // namespace mswdro

#endif  // MSWDRO_GRAPH_NEIGHBOURS_H_
