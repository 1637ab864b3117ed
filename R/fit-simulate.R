#' Draw signals from a fit
#'
#' Draws independent Gaussian rows with the fit's [precision()], and gives them
#' the mean and scale of the target, as [predict()][predict.mswdro_fit] does.
#' They are Gaussian under `family = "student"` too. Under `"rank"`, they are
#' mapped to the site's own distribution in each column.
#'
#' A Laplacian describes differences between connected nodes, and not the level
#' that they share. So, before `noise`, each connected component of a centred
#' and scaled row sums to zero, and an isolated node stays at its mean. A signed
#' fit draws whole rows, which sum to a constant only if the site's did.
#'
#' With `lags` the rows are one series, which has run for a while before its
#' first row. Hidden factors are drawn anew for each row. Under
#' `family = "ordinal"`, the latent rows are cut at the site's thresholds.
#'
#' @inheritParams predict.mswdro_fit
#' @param nsim A whole number of rows.
#' @param seed A whole number, which fixes the rows and leaves R's random
#'   numbers as they were; or `NULL`, to go on from them.
#' @param noise A number: the standard deviation of white noise that is added
#'   before the rows get their mean and scale.
#' @param newdata For a fit with covariates, a data frame or matrix that holds
#'   them, with `nsim` rows; `nsim` may then be left out. `NULL` holds them at
#'   the site's means, so that the rows vary less than the site's did.
#' @return A numeric matrix with `nsim` rows and a column for each node. If
#'   nodes of an ordinal fit were not numbers, a data frame with their types.
#' @family uses of a fit
#' @examples
#' sim <- simulate_sites(nodes = 6)
#' fit <- mswdro(sim$sources, sim$target)
#' simulate(fit, 3, seed = 1)
#' @importFrom stats simulate
#' @export
simulate.mswdro_fit <- function(object, nsim = 1, seed = NULL, site = NULL,
                                noise = 0, ..., newdata = NULL) {
  object <- as_fit(object)
  check_dots_empty(...)
  check_number(nsim, min = 1, whole = TRUE)
  largest <- .Machine$integer.max
  check_number(seed, -largest, largest, whole = TRUE, allow_null = TRUE)
  check_number(noise, min = 0)
  units <- site_units(object, site)
  covariates <- simulated_covariates(object, newdata, site)
  if (missing(nsim)) nsim <- nrow(covariates) %||% nsim
  if (!is.null(covariates) && nrow(covariates) != nsim) {
    abort("{.arg newdata} has {nrow(covariates)} row{?s}, but {.arg nsim} is
           {nsim}. Leave {.arg nsim} out.")
  }
  if (!is.null(seed)) withr::local_seed(seed)
  nodes <- object$nodes
  x <- matrix(stats::rnorm(nsim * length(nodes), sd = noise), nsim)
  colnames(x) <- nodes
  if (is.null(object$layers)) {
    return(from_working_units(x + model_draw(object, nsim), units))
  }
  law <- row_law(object, site)
  x <- x + draw_layered(object, law, covariate_shifts(law, covariates, nsim))
  x <- from_standard(list(mean = x), law)
  typed <- is_latent(object) && length(fit_orders(object)) > 0
  if (typed) as_columns(object, x) else x
}

simulated_covariates <- function(fit, newdata, site) {
  if (is.null(newdata)) {
    return(NULL)
  }
  if (length(fit$layers$covariates) == 0) {
    abort("This fit has no covariates for {.arg newdata} to give.",
          class = "mswdro_layer_error")
  }
  covariates <- new_sides(fit, newdata, site)$covariates
  if (nrow(covariates) == 0) abort("{.arg newdata} has no rows.")
  covariates
}

# A row in standard units for each of the covariates' `shifts`.
draw_layered <- function(fit, law, shifts) {
  before <- warm_up_steps(law[["lagged"]])
  shifts <- take_rows(shifts, c(rep(1, before), seq_len(nrow(shifts))))
  count <- nrow(shifts)
  added <- added_covariance(law)
  x <- shifts + if (is_latent(fit)) {
    root <- chol(latent_covariance(fit, law) + added)
    matrix(stats::rnorm(length(shifts)), count) %*% root
  } else {
    t(t(model_draw(with_added(fit, law, added), count)) * law$unit)
  }
  if (before > 0) {
    x <- take_rows(cpp_run_series(law$lagged, x), -seq_len(before))
  }
  t(t(x) + law$rest)
}

# The steps after which a series has all but forgotten its start.
warm_up_steps <- function(lagged) {
  if (is.null(lagged)) {
    return(0)
  }
  older <- nrow(lagged) - ncol(lagged)
  companion <- cbind(lagged, diag(1, nrow(lagged), older))
  radius <- max(Mod(eigen(companion, only.values = TRUE)$values))
  if (radius >= 1) {
    abort(c(
      "The lagged effects never die away, so a series drawn from them has no
       level to return to.",
      i = "Take out a trend with {.arg covariates}, or fit the differences of
           successive rows."
    ), class = "mswdro_layer_error")
  }
  nrow(lagged) / ncol(lagged) + min(ceiling(-7 / log(radius)), 1e4)
}
