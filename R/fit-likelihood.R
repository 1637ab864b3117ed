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
#' @section Lags, covariates and hidden factors:
#' \eqn{S} is then the covariance of what the covariates and the earlier rows
#' leave of `newdata`, and \eqn{K} has taken in the covariance that the factors
#' add. So a fit with any of them compares with one without. With `lags`, only
#' rows that have all their earlier ones are scored. `newdata` may always have
#' missing cells.
#'
#' @section Categories:
#' Under `family = "ordinal"`, the loss is \eqn{-2 / N} times the mean
#' log-probability of a row's categories, and `logLik()` is the sum of those.
#' The thresholds are the fit's own, so one row will do, and gaps are skipped.
#' The probability is the approximation of Mendell and Elston (1974), which adds
#' up to one over all rows that could be. A column with too many values for
#' categories counts by the density of its normal scores. These losses compare
#' between ordinal fits, and not with those of another family.
#'
#' @param fit,object A fit, of class [mswdro_fit].
#' @param newdata A numeric matrix or data frame with at least two rows, a
#'   [site_subjects()] or a [site_summary()]. For `logLik()`, `NULL` means the
#'   target's rows, or all sources' for a target-free fit. Columns of text
#'   that are not nodes are ignored, unless they name several sites.
#' @param ... Not used.
#' @return `heldout_loss()` gives a number. `logLik()` gives a number of class
#'   `logLik`, whose degrees of freedom count the edges, and for a signed fit
#'   the nodes too; and any lagged effects, covariates' effects and loadings.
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
  if (is_latent(fit)) {
    chances <- latent_scores(fit, newdata)
    return(-2 * mean(chances) / length(fit$nodes))
  }
  score <- gaussian_score(fit, newdata)
  (score$energy - score$log_det) / length(fit$nodes)
}

# The `n` rows of `newdata`, or else of the fit's `site`, under its density:
# their mean `energy`, with the `log_det` and `rank` of its precision.
gaussian_score <- function(fit, newdata, site = NULL,
                           density = model_density(fit)) {
  if (!is.null(fit$layers)) {
    return(layered_score(fit, newdata, site))
  }
  if (!is.null(site)) {
    return(score_site(fit, density, own_site(fit$sites[[site]], fit)))
  }
  if (!is.null(fit_rules(fit)) && !inherits(newdata, "mswdro_summary")) {
    newdata <- new_sides(fit, newdata)$rows
  }
  score_site(fit, density, new_site(fit, newdata))
}

score_site <- function(fit, density, site) {
  energy <- fit_energy(fit, density, site$covariance)
  c(density[c("log_det", "rank")], n = site$n, energy = energy)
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
  sites <- if (is.null(newdata)) names(shown_sites(object)) else list(NULL)
  if (is.null(newdata) && !has_likelihood(object)) {
    abort(paste(
      "This", if (is.null(object$sites)) "fit to a covariance" else "fit",
      "has no rows. Give them in {.arg newdata}."
    ))
  }
  density <- model_density(object)
  parts <- vapply(sites, function(site) {
    if (is_latent(object)) {
      chances <- latent_scores(object, newdata, site)
      return(c(length(chances), sum(chances)))
    }
    x <- gaussian_score(object, newdata, site, density)
    constant <- x$log_det - x$rank * log(2 * pi)
    c(x$n, (x$n * constant - (x$n - object$center) * x$energy) / 2)
  }, numeric(2))
  structure(
    sum(parts[2, ]),
    df = count_parameters(object), nobs = sum(parts[1, ]), class = "logLik"
  )
}

# Of its own sites. A covariance says too little about categories.
has_likelihood <- function(fit) {
  held <- vapply(shown_sites(fit), function(site) !is.null(site$rows), TRUE)
  length(held) > 0 && (all(held) || !is_latent(fit))
}

count_parameters <- function(fit) {
  nodes <- length(fit$nodes)
  hidden <- fit$layers$hidden %||% 0
  count_edges(fit) + nodes * (!on_contrasts(fit) && !is_latent(fit)) +
    nodes * (length(fit$layers$covariates) + hidden) - choose(hidden, 2) +
    if (count_lags(fit) > 0) sum(lagged_effects(fit) != 0) else 0
}
