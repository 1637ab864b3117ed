// DeepGraph's linear step F_ij + G_ii + G_jj, for two dilated 3 x 3
// convolutions F and G with zero padding. An image has a row per channel, and
// the pixel (i, j) in column i + N j.
#ifndef MSWDRO_BASELINES_CONVOLUTION_H_
#define MSWDRO_BASELINES_CONVOLUTION_H_

#include "linalg/types.h"
#include "runtime/draws.h"

namespace mswdro {

class PairConvolution {
 public:
  // The parameters take their place at the end, and their count `size` grows.
  PairConvolution(Index inputs, Index outputs, Index dilation, Index& size);

  void initialise(Draws& draws, Vector& parameters) const;

  // `stacked` receives what backward() needs: each pixel with its neighbours
  // along i. The neighbours along j are then whole blocks of columns.
  void forward(const Vector& parameters, const Matrix& image, Index nodes,
               Matrix& stacked, Matrix& output) const;

  // Adds to `gradient`. Overwrites `stacked`, and replaces `upstream` by the
  // gradient in the image.
  void backward(const Vector& parameters, Index nodes, Matrix& stacked,
                Matrix& upstream, Vector& gradient) const;

 private:
  // The outputs from `first` on read the inputs from `source` on.
  struct Overlap {
    Index first, source, count;
  };

  Overlap overlap(Index tap, Index nodes) const;
  Matrix diagonal_patches(const Matrix& stacked, Index nodes) const;

  Index inputs_;
  Index outputs_;
  Index dilation_;
  Index offset_;
};

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_CONVOLUTION_H_
