#' The bias of pooling the sites
#'
#' Pooling treats the sites as one mixture, which is wider than their
#' barycenter however many rows there are. The `bias` is the Bures distance
#' between the two covariances, at the fit's weights and in the space that
#' [heterogeneity()] describes. It is a lower bound on the Wasserstein distance
#' between the two laws, and has three lower bounds of its own.
#'
#' \describe{
#'   \item{unequal means}{\eqn{h^2 / (4 N s + 4 h^2)^{1/2}}, where \eqn{h^2} is
#'     the weighted variance of the means and \eqn{s} the largest eigenvalue of
#'     the barycenter. The paper assumes that the sites share one covariance.
#'     The `departure` is the heterogeneity of the covariances, relative to the
#'     signal's size.}
#'   \item{commuting covariances}{The largest
#'     \eqn{\lambda_i \lambda_j B(S_i, S_j)^2 / (4 N s)^{1/2}}, where \eqn{s} is
#'     the largest eigenvalue of the mean covariance. The paper assumes that the
#'     sites share their mean and their eigenvectors. The `departure` is the
#'     larger of \eqn{h} relative to the signal's size, and the relative norm of
#'     the part of a covariance that is off the diagonal in a common basis.}
#'   \item{any sites}{\eqn{(t + H^2)^{1/2} - t^{1/2}}, where \eqn{t} is the
#'     barycenter's trace and \eqn{H} the heterogeneity, means included. It
#'     needs no assumption, because the mixture's trace is always \eqn{t + H^2}.
#'     It is never below the other two, which therefore stay true where their
#'     assumptions fail, but then explain only part of the bias.}
#' }
#'
#' All are computed from sample moments, whose error adds to the bias and to
#' the departures. The paper states their squares.
#'
#' @inheritParams heterogeneity
#' @param center A logical: are the sites centred before they are pooled? Use
#'   `FALSE` to see what pooling the raw rows would cost.
#' @param tolerance A number: the largest `departure` at which an assumption
#'   counts as met.
#' @return A list of class `mswdro_pooling` with the numbers `bias` and
#'   `signal`, and `bounds`, a data frame with `bound`, `value`, `departure`,
#'   `assumptions_hold` and `note`.
#' @family diagnostics and certificates
#' @examples
#' sim <- simulate_sites(nodes = 8, sources = 3)
#' sim$sources[[1]][, 1] <- sim$sources[[1]][, 1] + 3
#' fit <- mswdro(sim$sources)
#' pooling_bias(fit)
#' pooling_bias(fit, center = FALSE)
#' @export
pooling_bias <- function(fit, center = fit$center, tolerance = 0.05) {
  fit <- with_sites(fit, "The pooling bias")
  check_flag(center)
  check_number(tolerance, min = 0)
  weights <- fit_weights(fit)
  moments <- lapply(
    fit$sites[weights > 0], site_moments, fit$center, on_contrasts(fit), !center
  )
  weights <- weights[weights > 0]
  covariances <- site_covariances(moments)
  means <- do.call(cbind, lapply(moments, `[[`, "mean"))
  between <- crossprod(t(means - drop(means %*% weights)) * sqrt(weights))
  within <- weighted_sum(covariances, weights)
  spread <- barycenter_spread(fit, covariances, weights)
  centre <- spread$centre

  signal <- signal_size(centre)
  of_means <- sum(diag(between))
  of_covariances <- sum(weights * spread$distances^2)
  total <- of_means + of_covariances
  size <- 4 * length(fit$nodes)
  bounds <- data.frame(
    bound = c("unequal means", "commuting covariances", "any sites"),
    value = c(
      of_means / sqrt(size * top_variance(centre) + 4 * of_means),
      max(tcrossprod(weights) * pairwise_distances(covariances, fit)^2) /
        sqrt(size * top_variance(within)),
      total / (sqrt(signal^2 + total) + signal)
    )
  )
  departures <- c(
    sqrt(c(of_covariances, of_means)) / signal, off_basis_share(covariances)
  )
  failed <- departures > max(tolerance, 1e-6)
  causes <- c(
    "the sites' covariances differ", "the sites' means differ",
    "the covariances do not commute"
  )
  bounds$departure <- c(departures[1], max(departures[2:3]), 0)
  bounds$assumptions_hold <- !c(failed[1], any(failed[2:3]), FALSE)
  bounds$note <- c(
    toString(causes[1][failed[1]]), toString(causes[2:3][failed[2:3]]), ""
  )
  new_result(
    "mswdro_pooling",
    bias = model_distance(within + between, centre, fit), signal = signal,
    center = center, bounds = bounds
  )
}

# Commuting matrices are diagonal in the eigenbasis of a generic combination.
# Their plain mean would not do: it can have ties that they have not.
off_basis_share <- function(covariances) {
  mixture <- Map(`*`, covariances, exp(sin(seq_along(covariances))))
  basis <- cpp_spectrum(Reduce(`+`, mixture))$vectors
  max(vapply(covariances, function(covariance) {
    diagonal <- colSums(basis * (covariance %*% basis))
    sqrt(max(1 - sum(diagonal^2) / sum(covariance^2), 0))
  }, 1))
}

#' @export
print.mswdro_pooling <- function(x, ...) {
  cat_lines(paste0(
    "<pooling bias> ", number(x$bias), ", which is ",
    percent(x$bias / x$signal), " of a typical row's length"
  ))
  cat_lines(c(
    paste0(
      "That is how far the covariance of all rows pooled lies from the sites' ",
      "barycenter (their optimal-transport mean).",
      if (x$center) " The sites are centred, so their means add nothing."
    ),
    "Lower bounds, and how far the data depart from what each assumes:"
  ))
  print_table(x$bounds[names(x$bounds) != "note"])
  failed <- x$bounds[!x$bounds$assumptions_hold, ]
  cat_lines(sprintf(
    "The paper's assumptions for %s do not hold: %s.", failed$bound, failed$note
  ))
  invisible(x)
}
