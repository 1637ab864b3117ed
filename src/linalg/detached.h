// Decompositions and products too large to wait for.
//
// A back end cannot be stopped halfway. So on large matrices it works on
// copies, on a thread of its own, while the caller keeps to its checkpoints.
// After an interrupt that thread finishes unobserved, and frees the copies.
#ifndef MSWDRO_LINALG_DETACHED_H_
#define MSWDRO_LINALG_DETACHED_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "linalg/backend.h"

namespace mswdro {

// Runs job(views), which takes about so many `operations`. The job may write to
// the first `outputs` views, and must own all else that it uses.
using ViewJob = std::function<int(const std::vector<View>&)>;
int run_stoppably(double operations, const std::vector<View>& views,
                  std::size_t outputs, ViewJob job);

// Sends the work of `backend`, which is static, through run_stoppably().
std::unique_ptr<Backend> stoppable_backend(const Backend& backend);

}  // namespace mswdro

#endif  // MSWDRO_LINALG_DETACHED_H_
