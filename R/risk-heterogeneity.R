#' How far apart the sites are
#'
#' The Bures distances between a fit's sites and from each to their barycenter,
#' and the heterogeneity
#' \eqn{H = (\sum_m \lambda_m B(S_m, S)^2)^{1/2}}, where \eqn{\lambda} holds
#' the fit's site weights, or equal ones for a method that has none.
#'
#' The sites are compared as the fit saw them: centred and standardized if it
#' was, by their second moments about zero if `center = FALSE`, and without
#' what all nodes share in a row, which a Laplacian cannot see. So the distances
#' can be smaller than those of [bures_distance()].
#'
#' Sampling error alone keeps sites apart. The column `noise` is roughly how far
#' a site's sample covariance would lie from its own population, if that were
#' the Gaussian with the barycenter's covariance.
#'
#' @param fit A fit with sites, of class [mswdro_fit].
#' @return A list of class `mswdro_heterogeneity`, which
#'   [plot()][autoplot.mswdro_radius] draws as a map:
#' * `heterogeneity`, a number, and `signal`, the root of the barycenter's
#'   trace, to compare it with;
#' * `sites`, a data frame with `site`, `role`, `rows`, `weight`, the `distance`
#'   to the barycenter, and `noise`;
#' * `distances`, a numeric matrix with the sites' names.
#' @seealso [pooling_bias()], [ambiguity_radius()]
#' @family diagnostics and certificates
#' @examples
#' sim <- simulate_sites(nodes = 10, rewire = c(0.1, 0.1, 0.9))
#' spread <- heterogeneity(mswdro(sim$sources, sim$target))
#' spread
#' round(spread$distances, 2)
#' @export
heterogeneity <- function(fit) {
  fit <- with_sites(fit, "Heterogeneity")
  spread <- barycenter_spread(fit)
  sites <- site_table(fit)
  sites$weight <- unname(fit_weights(fit))
  sites$distance <- unname(spread$distances)
  sites$noise <- sampling_distance(
    spread$centre, unname(effective_rows(fit$sites)) - fit$center
  )
  new_result(
    "mswdro_heterogeneity",
    heterogeneity = spread$heterogeneity, signal = signal_size(spread$centre),
    sites = sites,
    distances = pairwise_distances(site_covariances(fit$sites), fit)
  )
}

barycenter_spread <- function(fit, covariances = site_covariances(fit$sites),
                              weights = fit_weights(fit)) {
  centre <- barycenter(covariances, weights, on_contrasts(fit))$covariance
  distances <- vapply(covariances, model_distance, 1, centre, fit)
  list(
    centre = centre, distances = distances,
    heterogeneity = sqrt(sum(weights * distances^2))
  )
}

pairwise_distances <- function(covariances, model) {
  distances <- matrix(0, length(covariances), length(covariances))
  pairs <- which(lower.tri(distances), arr.ind = TRUE)
  steps <- seq_len(nrow(pairs))
  if (show_progress()) steps <- cli::cli_progress_along(steps, "Site pairs")
  for (k in steps) {
    distances[pairs[k, 1], pairs[k, 2]] <- model_distance(
      covariances[[pairs[k, 1]]], covariances[[pairs[k, 2]]], model
    )
  }
  with_nodes(distances + t(distances), names(covariances))
}

# To first order, n E B^2 = (sum_ij v_i v_j / (v_i + v_j) + sum_i v_i / 2) / 2
# for eigenvalues v. Two covariances of one trace are never further apart than
# the root of twice that trace.
sampling_distance <- function(covariance, rows) {
  values <- cpp_spectrum(covariance)$values
  values <- values[values > 0]
  per_row <- sum(1 / outer(1 / values, 1 / values, `+`)) / 2 + sum(values) / 4
  sqrt(pmin(per_row / pmax(rows, 1), 2 * sum(values)))
}

#' @export
print.mswdro_heterogeneity <- function(x, ...) {
  cat_lines(paste0(
    "<heterogeneity> ", number(x$heterogeneity), ", which is ",
    percent(x$heterogeneity / x$signal), " of a typical row's length"
  ))
  cat_lines(paste0(
    "That is the typical distance from a site's covariance to the sites' ",
    "barycenter (their optimal-transport mean). Sampling error alone, each ",
    "site's noise below, would give about ",
    number(sqrt(sum(x$sites$weight * x$sites$noise^2))), "."
  ))
  print_table(x$sites)
  invisible(x)
}
