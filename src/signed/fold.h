// The signed model in the search.
#ifndef MSWDRO_SIGNED_FOLD_H_
#define MSWDRO_SIGNED_FOLD_H_

#include "tuning/fold_model.h"

namespace mswdro {

const Model& signed_model();

}  // namespace mswdro

#endif  // MSWDRO_SIGNED_FOLD_H_
