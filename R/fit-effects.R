#' Lagged effects, and the loadings of hidden factors
#'
#' A fit with `lags` has directed effects from one time step to a later one,
#' and a fit with `hidden` has factors that move many nodes at once. Its graph
#' is that of what they leave unexplained.
#'
#' Both are *standardised*: each node is counted in its standard deviations at
#' the site, and each factor has variance one. Under `family = "ordinal"` they
#' are those of the latent variables. A fit without a target, such as the
#' `shared` one of a joint fit, gives the mean over its sites.
#'
#' @section Lagged effects:
#' They are posterior means, and so seldom zero. After [select_edges()], an
#' effect that was not kept is exactly zero, and a kept one is its mean given
#' that it is there. A node's effect on itself is always kept.
#' `edge_table(fit, lag = 1)` lists them with their probabilities.
#'
#' @section Loadings:
#' The data fix only the covariance that the factors add, which any rotation of
#' the loadings leaves as it is. These are its principal axes: the factor that
#' explains most comes first, and each has the sign that makes the sum of its
#' loadings positive. A node's squared loadings add up to the share of its
#' variance that the factors explain within a step. [stats::varimax()] gives a
#' rotation that may be easier to name.
#'
#' @param fit A fit, of class [mswdro_fit], or a joint fit from
#'   [mswdro_joint()].
#' @param lag A whole number of time steps, from 1 to the fit's `lags`.
#' @return
#' * `lag_effects()`: a numeric matrix with the node names, whose `[i, j]` is
#'   the effect of node `i` on node `j`, `lag` steps later.
#' * `factor_loadings()`: a numeric matrix with a row for each node and a column
#'   for each factor.
#'
#' A joint fit gives a named list of these, one for each site. A fit without
#' lags, or without factors, gives an error of class `mswdro_layer_error`.
#' @family ways to read a fit
#' @examples
#' set.seed(1)
#' sim <- simulate_signed(nodes = 8, sources = 3, n_target = 60)
#' with_factor <- function(x) x + 2 * rnorm(nrow(x))
#' fit <- mswdro(
#'   lapply(sim$sources, with_factor), with_factor(sim$target), hidden = 1
#' )
#' round(factor_loadings(fit), 2)
#'
#' returns <- diff(log(EuStockMarkets))
#' series <- select_edges(mswdro(NULL, returns, lags = 1))
#' round(lag_effects(series), 2)
#' edge_table(series, lag = 1)
#' @export
lag_effects <- function(fit, lag = 1) UseMethod("lag_effects")

#' @export
lag_effects.default <- function(fit, lag = 1) {
  fit <- as_fit(fit)
  check_lag(lag, fit)
  at_lag(lagged_effects(fit), lag, fit$nodes)
}

check_lag <- function(lag, fit) {
  if (count_lags(fit) == 0) {
    abort(c(
      "This fit has no lagged effects.",
      i = "Fit rows in the order of time with {.code lags = 1}."
    ), class = "mswdro_layer_error")
  }
  check_number(lag, min = 1, max = count_lags(fit), whole = TRUE)
}

# One lag's square of a matrix that has the nodes at each lag in its rows.
at_lag <- function(stacked, lag, nodes) {
  with_nodes(stacked[(lag - 1) * length(nodes) + seq_along(nodes), ], nodes)
}

# The effects at all lags, of `site` or as shown_sites() has it. The selection
# is not about the sources.
lagged_effects <- function(fit, site = NULL) {
  count <- length(fit$nodes)
  effects <- mean_of_sites(shown_sites(fit, site), function(observed) {
    observed$explained$effects[seq_len(count * count_lags(fit)), , drop = FALSE]
  })
  selected <- fit$details$selection[["lags"]]
  if (!is.null(selected) && identical(site %||% fit$target, fit$target)) {
    pairs <- lag_pairs(count, count_lags(fit))
    present <- effects[pairs] / selected$presence
    effects[pairs] <- ifelse(selected$kept, present, 0)
  }
  effects
}

# As edge_columns(), for the effects at one `lag`.
lag_columns <- function(fit, lag) {
  weights <- t(lag_effects(fit, lag))
  selected <- fit$details$selection[["lags"]]
  count <- length(fit$nodes)
  # `own` is for the effects of the nodes on themselves.
  square <- function(values, own) {
    if (!is.null(values)) {
      stacked <- matrix(own, count * count_lags(fit), count, byrow = TRUE)
      stacked[lag_pairs(count, count_lags(fit))] <- values
      t(at_lag(stacked, lag, fit$nodes))
    }
  }
  list(
    weight = weights, probability = square(selected$probability, 1),
    sign = square(selected$sign, sign(diag(weights))),
    evidence = square(selected$evidence, "present")
  )
}

#' @rdname lag_effects
#' @export
factor_loadings <- function(fit) UseMethod("factor_loadings")

#' @export
factor_loadings.default <- function(fit) {
  fit <- as_fit(fit)
  kept <- seq_len(fit$layers$hidden %||% 0)
  if (length(kept) == 0) {
    abort(c(
      "This fit has no hidden factors: none were asked for, or
       {.code hidden = \"auto\"} found none.",
      i = "Give their number in {.arg hidden}."
    ), class = "mswdro_layer_error")
  }
  axes <- eigen(hidden_covariance(fit), symmetric = TRUE)
  vectors <- axes$vectors[, kept, drop = FALSE]
  signs <- ifelse(colSums(vectors) < 0, -1, 1)
  sizes <- signs * sqrt(pmax(axes$values[kept], 0))
  `dimnames<-`(t(t(vectors) * sizes), list(fit$nodes, paste0("factor", kept)))
}

# What the factors add to the covariance, in standard units; NULL without any.
hidden_covariance <- function(fit, site = NULL) {
  mean_of_sites(shown_sites(fit, site), function(x) x$explained$hidden)
}
