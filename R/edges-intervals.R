#' Intervals for edge weights
#'
#' By the bootstrap, or from the posterior that a sparse fit already has.
#' `confint()` takes the posterior where there is one.
#'
#' @section The posterior:
#' The ends are quantiles of up to 200 draws of each weight, which are zero
#' where the edge is absent. This takes no further sampling. A sparse fit has no
#' such draws if it has no target, if its data reject its Laplacian, or if
#' version 0.1.0 saved it.
#'
#' @section The bootstrap:
#' It resamples every site, fits the graph again, and gives each pair the
#' percentile interval of its weights. A fit from [mswdro()] is repeated at its
#' own penalties and site weights. A fit from [select_edges()] has its edges
#' selected anew each time, so its intervals include the doubt about whether an
#' edge is there at all. Replicates run through [future::plan()].
#'
#' The intervals show how much the estimate varies from sample to sample. They
#' do not correct its bias: penalties and sources pull weights away from the
#' target's true ones, above all in a dense fit or with few target rows, and the
#' intervals then hold the true weights less often than `level` says. A resample
#' adds its own noise to the sample's, so `frequency` is nearer to one half than
#' an edge's `probability`, and does not replace it.
#'
#' @param fit,object A fit from [mswdro()] or [select_edges()], or one of a
#'   joint fit's.
#' @param parm A vector of pairs, as names or numbers in [coef()][laplacian].
#'   Left out, it means the fit's edges.
#' @param level A number between 0 and 1.
#' @param replicates A whole number, at least 2.
#' @param resample A string: what is drawn, with replacement, at each site.
#'   * `"subjects"`: whole subjects.
#'   * `"blocks"`: runs of consecutive rows, for time series.
#'   * `"rows"`: single rows, which must be independent.
#'   * `"auto"`: subjects where a site has several, else blocks where its rows
#'     are autocorrelated, else rows.
#'
#'   A [site_summary()] has no rows, and is always redrawn as a Gaussian sample
#'   of its effective size.
#' @param ... For `confint()`, arguments of `edge_intervals()`. Otherwise not
#'   used: the arguments after it need their full names.
#' @param method A string: `"bootstrap"` or `"posterior"`. `NULL` means the
#'   bootstrap, except for a joint fit's sites, which have only their posterior.
#' @param block_length A whole number of rows, for `resample = "blocks"`. `NULL`
#'   means a few times each site's correlation time.
#' @inheritParams edge_table
#' @return `confint()` gives a numeric matrix with a row for each pair and a
#'   column for each end. `edge_intervals()` gives the data frame of
#'   [edge_table()], of class `mswdro_intervals`, with three more numeric
#'   columns: the interval's `lower` and `upper` ends, and the `frequency` with
#'   which the pair was an edge. Its attribute `"resampled"` is a character
#'   vector that says what the bootstrap drew at each site.
#' @family tables of edges and nodes
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 6, sources = 2, n_target = 100)
#' sparse <- select_edges(mswdro(sim$sources, sim$target), sweeps = 200)
#' confint(sparse, level = 0.9)
#' edge_intervals(sparse, level = 0.9, replicates = 40)
#' @export
edge_intervals <- function(fit, level = 0.95, replicates = 200,
                           resample = "auto", ..., method = NULL,
                           block_length = NULL, all = FALSE) {
  check_dots_empty(...)
  fit <- with_sites(fit, "An interval")
  check_level(level)
  check_flag(all)
  method <- method %||%
    if (is.null(fit$details$posterior)) "bootstrap" else "posterior"
  check_choice(method, c("bootstrap", "posterior"))
  table <- edge_table(fit, all = TRUE)
  listed <- which(all | table$weight != 0)
  if (!all) listed <- listed[order(-abs(table$weight[listed]))]
  draws <- if (method == "posterior") {
    posterior_weights(fit, listed)
  } else {
    bootstrap_weights(fit, listed, replicates, resample, block_length)
  }
  table <- `rownames<-`(table[listed, ], NULL)
  ends <- interval_ends(draws, level)
  table$lower <- ends[1, ]
  table$upper <- ends[2, ]
  table$frequency <- rowMeans(draws != 0)
  structure(
    table,
    resampled = attr(draws, "resampled"),
    class = c("mswdro_intervals", "data.frame")
  )
}

#' @rdname edge_intervals
#' @importFrom stats confint
#' @export
confint.mswdro_fit <- function(object, parm, level = 0.95, ..., method = NULL) {
  object <- as_fit(object)
  weights <- coef(object)
  rows <- if (missing(parm)) {
    which(weights != 0)
  } else {
    match(parm, if (is.numeric(parm)) seq_along(weights) else names(weights))
  }
  if (anyNA(rows)) {
    abort("{.arg parm} must be pairs of the fit, such as
           {.val {names(weights)[1]}}, not {.val {parm[is.na(rows)]}}.")
  }
  if (!is.null(weight_draws(object)) && ...length() == 0) {
    method <- method %||% "posterior"
  }
  table <- edge_intervals(object, level, ..., method = method, all = TRUE)
  ends <- paste(signif(50 * (1 + c(-level, level)), 4), "%")
  matrix(
    c(table$lower[rows], table$upper[rows]),
    ncol = 2, dimnames = list(names(weights)[rows], ends)
  )
}

# Without its intervals, it is a plain table.
#' @export
`[.mswdro_intervals` <- function(x, ...) {
  part <- NextMethod()
  whole <- all(c("from", "to", "weight", "lower", "upper") %in% names(part))
  if (is.data.frame(part) && !whole) as.data.frame(part) else part
}

# A column of two ends for each row of `draws`.
interval_ends <- function(draws, level) {
  ends <- matrix(0, 2, nrow(draws))
  for (i in which(rowSums(draws != 0) > 0)) {
    ends[, i] <- stats::quantile(
      draws[i, ], (1 + c(-level, level)) / 2,
      names = FALSE, type = 6
    )
  }
  ends
}

weight_draws <- function(fit) {
  fit$details$selection$draws %||% fit$details$posterior$draws
}

# A row for each of the pairs `listed`, and a column for each draw.
posterior_weights <- function(fit, listed) {
  draws <- weight_draws(fit) %||% abort(c(
    "{.arg fit} holds no draws of its weights from a posterior.",
    i = "Use {.fn select_edges} on a fit with a target, in a model that suits
         its data; or {.code method = \"bootstrap\"}."
  ))
  candidates <- candidate_pairs(fit)[lower.tri(diag(length(fit$nodes)))]
  draw_matrix(draws, match(listed, which(candidates)))
}
