// Products and decompositions too large to wait for.
//
// A back end cannot be stopped halfway, so a long job is cut into short ones
// with a checkpoint before each. No work outlives the call that asked for it.
// The cuts depend on the sizes alone, and so never change a result.
#ifndef MSWDRO_LINALG_STOPPABLE_H_
#define MSWDRO_LINALG_STOPPABLE_H_

#include <memory>

#include "linalg/backend.h"

namespace mswdro {

// The checkpoint of the runtime that this thread works for, if it has one.
void stop_if_asked();

// Hands `backend`, which is static, its work in pieces of fewer than `piece`
// operations. The default takes about a second on a slow back end.
std::unique_ptr<Backend> stoppable_backend(const Backend& backend,
                                           double piece = 4e9);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_STOPPABLE_H_
