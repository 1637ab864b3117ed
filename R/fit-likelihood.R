#' How well a fit predicts rows
#'
#' `heldout_loss()` is \eqn{(tr(S K) - \log\det K) / N}, where \eqn{K} is the
#' fit's [precision()] and \eqn{S} the covariance of `newdata`: lower is better.
#' `logLik()` is the same Gaussian model's log-likelihood.
#'
#' A signed fit describes whole rows. A Laplacian \eqn{L} describes only the
#' differences between nodes, and its determinant is that of \eqn{L + 11'/N}; if
#' its graph is disconnected, it has no density and the loss is infinite. A
#' signed fit to rows that sum to a constant likewise leaves their common level
#' out. So compare losses within a model, and compare the two models by the
#' errors of [predict()][predict.mswdro_fit].
#'
#' `newdata` is treated like a site of the fit: centred on its own means if the
#' fit was centred, scaled by its own standard deviations if it was
#' standardized, and ranked under `family = "rank"`. Under `"student"`, its rows
#' all count alike. It may have missing cells if the fit used `na.pass`.
#'
#' @param fit,object A fit, of class [mswdro_fit].
#' @param newdata A numeric matrix or data frame with at least two rows, a
#'   [site_subjects()] or a [site_summary()]. For `logLik()`, `NULL` means the
#'   target's rows, or all sources' for a target-free fit. Columns of text
#'   that are not nodes are ignored, unless they name several sites.
#' @param ... Not used.
#' @return `heldout_loss()` gives a number. `logLik()` gives a number of class
#'   `logLik`, whose degrees of freedom count the edges, and for a signed fit
#'   the nodes too.
#' @family uses of a fit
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
  # New rows are weighed alike under every family, so that losses compare.
  family <- if (identical(fit$family, "rank")) "rank" else "gaussian"
  if (family == "rank") {
    newdata <- with_ranked_factors(newdata, orders = fit_orders(fit))
  }
  passes <- fit_policy(fit) == "pass"
  site <- checked_site(
    without_labels(newdata, fit), "`newdata`", if (passes) "pass" else "fail"
  )
  match_nodes(site$rows %||% site$covariance, fit$nodes, "`newdata`")
  site <- align_site(site, fit$nodes)
  if (!is.null(site$rows)) site <- estimate_site(site, family)
  for (node in fit$nodes[is.na(site$mean)]) {
    abort("{.arg newdata} has no values for the node {.val {node}}.")
  }
  finish_site(site, "newdata", fit$center, fit$standardize)
}

# A site of the fit as new_site() would give it: in the units of the data, and
# with none of its rows given less weight.
own_site <- function(site, fit) {
  if (!is.null(site$treated) && !anyNA(site$rows) && is.null(site$absent)) {
    return(new_site(fit, site$rows))
  }
  if (!fit$standardize) {
    site$covariance <- site$covariance * tcrossprod(site$scale)
  }
  site
}

#' @rdname heldout_loss
#' @importFrom stats logLik
#' @export
logLik.mswdro_fit <- function(object, newdata = NULL, ...) {
  object <- as_fit(object)
  sites <- if (is.null(newdata)) {
    lapply(object$sites[object$target %||% TRUE], own_site, object)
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
    df = count_edges(object) + length(object$nodes) * !on_contrasts(object),
    nobs = sum(rows), class = "logLik"
  )
}
