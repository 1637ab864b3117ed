# The signed model's part in edge selection.

# nolint start: object_name_linter, object_length_linter.

#' @export
model_unit.mswdro_signed <- function(model, site, pairs) 1

# Every site has two chains, and each sweep mixes better than a Laplacian's.
# Hundreds of sites fix the shared graph, which is what mixes slowly.
#' @export
model_sweeps.mswdro_signed <- function(model, nodes, sites = 1) {
  most <- min(max(4000 / sqrt(sites), 120), 400)
  round(min(max(3e5 / choose(nodes, 2), 60), most))
}

#' @export
model_refit.mswdro_signed <- function(model, covariance, kept) {
  solve_on <- function(mask) {
    model_solve(
      model, covariance, 0, 0, mask, NULL, solver_settings(),
      "The posterior's covariance"
    )
  }
  # An edge keeps its sign. Where the refit would turn it, it gets a trace.
  free <- kept != 0
  repeat {
    solution <- solve_on(free)
    turned <- free & solution$precision * kept > 0
    if (!any(turned)) break
    free <- free & !turned
  }
  faint <- kept != 0 & solution$precision == 0
  scales <- tcrossprod(sqrt(diag(solution$precision)))
  solution$precision[faint] <- -1e-6 * (kept * scales)[faint]
  solution$convergence$objective <- NULL
  solution
}

# nolint end
