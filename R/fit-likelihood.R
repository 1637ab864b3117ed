#' How well a fit predicts rows
#'
#' The model is Gaussian with precision \eqn{L} on the differences between
#' nodes; what all nodes share in a row is not modelled. `heldout_loss()` is
#' \eqn{(tr(S L) - \log\det(L + J)) / N}, where \eqn{S} is the covariance of
#' `newdata`: lower is better. `logLik()` is the same model's log-likelihood.
#'
#' `newdata` is treated like a site of the fit: centred on its own means if the
#' fit was centred, and scaled by its own standard deviations if it was
#' standardized. A disconnected graph has no density, and gives an infinite
#' loss.
#'
#' @param fit,object A fit, of class [mswdro_fit].
#' @param newdata A numeric matrix or data frame with at least two rows, a
#'   [site_subjects()] or a [site_summary()]. For `logLik()`, `NULL` means the
#'   target's rows, or all sources' for a target-free fit. Columns of text
#'   that are not nodes are ignored, unless they name several sites.
#' @param ... Not used.
#' @return `heldout_loss()` gives a number. `logLik()` gives a number of class
#'   `logLik`, whose degrees of freedom count the edges.
#' @examples
#' sim <- simulate_sites(nodes = 10, n_target = 510)
#' train <- sim$target[1:10, ]
#' test <- sim$target[-(1:10), ]
#' heldout_loss(mswdro(sim$sources, train), test)
#' heldout_loss(mswdro(NULL, train), test)
#' logLik(mswdro(sim$sources, train))
#' @export
heldout_loss <- function(fit, newdata) {
  fit <- as_fit(fit)
  density <- model_density(fit)
  energy <- fit_energy(fit, density, new_site(fit, newdata)$covariance)
  (energy - density$log_det) / length(fit$nodes)
}

# The mean of x' K x, for a `covariance` in the units of the data.
fit_energy <- function(fit, density, covariance) {
  sum(covariance * density$precision / scale_products(fit))
}

# What turns a covariance in working units into one in those of the data.
scale_products <- function(fit) {
  if (is.null(fit[["scale"]])) 1 else tcrossprod(fit$scale)
}

# New rows may still carry the text that named their site and subjects.
without_labels <- function(x, fit) {
  if (!is.data.frame(x)) {
    return(x)
  }
  text <- vapply(x, function(v) is.character(v) || is.factor(v), TRUE)
  for (column in setdiff(names(x)[text], fit$nodes)) {
    x <- if (all(x[[column]] %in% names(fit$sites))) {
      drop_site_column(x, column, "`newdata`")
    } else {
      drop_column(x, column)
    }
  }
  x
}

new_site <- function(fit, newdata) {
  site <- as_site(without_labels(newdata, fit), "`newdata`")
  match_nodes(site$covariance, fit$nodes, "`newdata`")
  finish_site(site, "newdata", fit$nodes, fit$center, fit$standardize)
}

#' @rdname heldout_loss
#' @importFrom stats logLik
#' @export
logLik.mswdro_fit <- function(object, newdata = NULL, ...) {
  object <- as_fit(object)
  sites <- if (is.null(newdata)) {
    object$sites[object$target %||% TRUE]
  } else {
    list(new_site(object, newdata))
  }
  if (length(sites) == 0) {
    abort("This fit to a covariance has no rows. Give them in {.arg newdata}.")
  }
  rows <- vapply(sites, `[[`, 1, "n")
  density <- model_density(object)
  energy <- vapply(sites, function(site) {
    fit_energy(object, density, site$covariance)
  }, 1)
  constant <- density$log_det - density$rank * log(2 * pi)
  structure(
    sum(rows * constant - (rows - object$center) * energy) / 2,
    df = count_edges(object), nobs = sum(rows), class = "logLik"
  )
}
