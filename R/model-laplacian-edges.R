# The Laplacian model's part in edge selection.

# nolint start: object_name_linter, object_length_linter.

# The variance of a typical node's difference from its nearest neighbour.
#' @export
model_unit.mswdro_laplacian <- function(model, site, pairs) {
  spread <- difference_variances(site$covariance)
  varies <- (pairs | t(pairs)) & spread > 1e-12 * diag(site$covariance)
  if (!any(varies)) {
    abort(c(
      "{site_place(site$name)} says nothing about edges: its columns differ
       only by constants.",
      i = "Leave it out."
    ))
  }
  nearest <- apply(replace(spread, !varies, Inf), 1, min)
  stats::median(nearest[is.finite(nearest)])
}

# A sweep's cost grows with the pairs, while the rates that it must learn get
# easier.
#' @export
model_sweeps.mswdro_laplacian <- function(model, nodes, sites = 1) {
  round(min(max(8e5 / choose(nodes, 2), min(120, 2.4e4 / nodes), 60), 1000))
}

# One connected component at a time.
#' @export
model_refit.mswdro_laplacian <- function(model, covariance, kept) {
  kept <- kept != 0
  component <- node_components(kept)
  weights <- 0 * kept
  runs <- list()
  for (part in which(tabulate(component) > 1)) {
    inside <- component == part
    solution <- solve_laplacian(
      covariance[inside, inside],
      mask = kept[inside, inside]
    )
    weights[inside, inside] <- adjacency_of(solution$laplacian)
    runs <- c(runs, list(solution$convergence))
  }
  # A kept edge stays an edge: it carries at least a thousandth of the current
  # between its ends.
  least <- 1e-3 / difference_variances(covariance)[kept]
  weights[kept] <- pmax(weights[kept], least)
  worst <- which.max(vapply(runs, `[[`, 1, "kkt"))
  list(
    precision = laplacian_of(weights),
    convergence = if (length(runs) > 0) {
      runs[[worst]][c("converged", "iterations", "kkt", "solver")]
    }
  )
}

# nolint end
