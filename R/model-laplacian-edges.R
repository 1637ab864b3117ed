# Edge probabilities under the Laplacian model, and weights for the kept edges.

# What the likelihood needs from a site. Its `unit` is the variance of a typical
# node's difference from its nearest neighbour.
site_evidence <- function(site, fit) {
  pairs <- candidate_pairs(fit)
  spread <- difference_variances(site$covariance)
  varies <- (pairs | t(pairs)) & spread > 1e-12 * diag(site$covariance)
  if (!any(varies)) {
    abort(c(
      "{site_place(site$name)} says nothing about edges: its columns differ
       only by constants.",
      i = "Leave it out."
    ))
  }
  nearest <- apply(ifelse(varies, spread, Inf), 1, min)
  unit <- stats::median(nearest[is.finite(nearest)])
  list(
    # The floor bounds the weight between two columns that are equal here, and
    # the rounding gives the sampler the same numbers in any units.
    spread = pmax(signif(spread[pairs] / unit, 7), 1e-6), unit = unit,
    freedom = max(site$n_effective - fit$center, 1)
  )
}

# nolint start: object_name_linter, object_length_linter.

#' @export
model_posterior.mswdro_laplacian <- function(model, fit, sweeps, threads) {
  sources <- lapply(source_sites(fit), site_evidence, fit)
  target <- if (!is.null(fit$target)) site_evidence(target_site(fit), fit)
  result <- cpp_edge_posterior(
    sources, target, fit$mask, length(fit$nodes), sweeps, new_seeds(1),
    core_control(threads)
  )
  if (!is.null(target)) {
    result$covariance <- target$unit *
      center_matrix((result$inverse + t(result$inverse)) / 2)
  }
  result
}

# One connected component at a time.
#' @export
model_refit.mswdro_laplacian <- function(model, covariance, kept) {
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
