// The variational module in L2G's last layer, which refines an estimate of the
// edge weights.
#ifndef MSWDRO_BASELINES_VARIATIONAL_H_
#define MSWDRO_BASELINES_VARIATIONAL_H_

#include "baselines/network.h"
#include "laplacian/problem.h"

namespace mswdro {

class VariationalDecoder {
 public:
  // `graph` must outlive this. The parameters take their place as Affine's do.
  VariationalDecoder(const Graph& graph, Index& size);

  void initialise(Draws& draws, Vector& parameters) const;

  // The latent comes from the encoder given a `truth`, and else from N(0, I).
  Vector forward(const Vector& parameters, const Vector& estimate,
                 const Vector* truth, Draws& draws);

  // These two follow a forward() with a truth. backward() adds the gradient of
  // divergence() too, and returns the gradient in the estimate.
  double divergence() const;
  Vector backward(const Vector& parameters, const Vector& upstream,
                  Vector& gradient) const;

 private:
  struct Embedding {
    Matrix mixing, degrees, first, mixed, second;
  };

  Embedding embed(const Vector& parameters, const Vector& weights) const;
  void backward(const Vector& parameters, const Embedding& embedding,
                const Vector& upstream, Vector& gradient) const;

  const Graph& graph_;
  Affine first_, second_, moments_, hidden_, output_;
  Embedding of_truth_, of_estimate_;
  Vector difference_, mean_, log_variance_, deviation_, input_, units_, result_;
};

}  // namespace mswdro

#endif  // MSWDRO_BASELINES_VARIATIONAL_H_
