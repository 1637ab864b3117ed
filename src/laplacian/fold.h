// The Laplacian model in the search.
#ifndef MSWDRO_LAPLACIAN_FOLD_H_
#define MSWDRO_LAPLACIAN_FOLD_H_

#include "tuning/fold_model.h"

namespace mswdro {

const Model& laplacian_model();

}  // namespace mswdro

#endif  // MSWDRO_LAPLACIAN_FOLD_H_
