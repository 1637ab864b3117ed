#' Bootstrap intervals for edge weights
#'
#' Resamples every site, fits the graph again, and gives each pair the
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
#' @param fit A fit from [mswdro()] or [select_edges()].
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
#' @param ... Not used. The arguments after it need their full names.
#' @param block_length A whole number of rows, for `resample = "blocks"`. `NULL`
#'   means a few times each site's correlation time.
#' @inheritParams edge_table
#' @return The data frame of [edge_table()], with three more numeric columns:
#'   the interval's `lower` and `upper` ends, and the `frequency` with which the
#'   pair was an edge. Its attribute `"resampled"` is a character vector that
#'   says what was drawn at each site.
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 6, sources = 2, n_target = 100)
#' sparse <- select_edges(mswdro(sim$sources, sim$target), sweeps = 200)
#' edge_intervals(sparse, level = 0.9, replicates = 40)
#' @export
edge_intervals <- function(fit, level = 0.95, replicates = 200,
                           resample = "auto", ..., block_length = NULL,
                           all = FALSE) {
  check_dots_empty(...)
  fit <- with_sites(fit, "An interval")
  check_number(level, min = 0, max = 1, open = TRUE)
  check_number(replicates, min = 2, whole = TRUE)
  check_choice(resample, c("auto", "rows", "subjects", "blocks"))
  check_number(block_length, min = 1, whole = TRUE, allow_null = TRUE)
  check_flag(all)
  if (!is.null(block_length) && resample != "blocks") {
    abort("{.arg block_length} needs {.code resample = \"blocks\"}.")
  }
  if (!inherits(fit, c("mswdro_fused", "mswdro_sparse"))) {
    abort(c(
      "{.arg fit} is a {fit$method} fit, which cannot be repeated from what it
       holds.",
      i = "Use a fit from {.fn mswdro} or {.fn select_edges}."
    ))
  }
  samplers <- lapply(fit$sites, edge_sampler, fit, resample, block_length)
  draws <- replicate_numbers(
    replicates, function() replicate_weights(fit, samplers),
    "Resampling the sites"
  )
  draws <- matrix(draws, ncol = replicates)

  table <- edge_table(fit, all = TRUE)
  listed <- which(all | table$weight != 0)
  if (!all) listed <- listed[order(-abs(table$weight[listed]))]
  table <- `rownames<-`(table[listed, ], NULL)
  ends <- vapply(listed, function(pair) {
    stats::quantile(draws[pair, ], (1 + c(-level, level)) / 2, type = 6)
  }, numeric(2))
  table$lower <- ends[1, ]
  table$upper <- ends[2, ]
  table$frequency <- rowMeans(draws != 0)[listed]
  structure(table, resampled = vapply(samplers, `[[`, "", "scheme"))
}

edge_sampler <- function(site, fit, resample, block_length) {
  if (is.null(site$rows)) {
    return(gaussian_sampler(site, fit))
  }
  if (site$n < 3) {
    abort("{site_place(site$name)} has {site$n} rows: too few to resample.")
  }
  several <- nlevels(site$subject) > 1
  if (resample == "subjects" && !several) {
    abort(c(
      "{site_place(site$name)} does not have several subjects to resample.",
      i = "Mark them with {.fn site_subjects}, or use
           {.code resample = \"auto\"}."
    ))
  }
  if (several && resample %in% c("auto", "subjects")) {
    return(subject_sampler(site, fit$center))
  }
  width <- if (resample == "rows") 1 else block_length
  if (is.null(width)) {
    return(block_sampler(site, fit$center))
  }
  if (width > site$n / 2) {
    abort("{.arg block_length} is {width}, more than half of the {site$n} rows
           of {lower_first(site_place(site$name))}.")
  }
  circular_sampler(site, fit$center, width, site$n)
}

# Every pair's weight in one replicate. The workers of a plan are the threads.
replicate_weights <- function(fit, samplers) {
  fit$sites <- Map(function(site, sampler) {
    site$covariance <- redraw_covariance(site, sampler, fit)
    site
  }, fit$sites, samplers)
  weights <- adjacency(refit(fit))
  weights[lower.tri(weights)]
}

# The same estimate, from the sites that `fit` holds now.
refit <- function(fit) UseMethod("refit")

#' @export
refit.mswdro_fused <- function(fit) {
  fit_sites(
    fit, fit, fit[c("weights", "epsilon", "rho")], fit$fusion, fit$mask,
    working_precision(fit),
    threads = 1
  )
}

#' @export
refit.mswdro_sparse <- function(fit) sparse_fit(fit, fit$arguments, 1)

# A tiny site can draw one row over and over. Like the site itself, a replicate
# must have no constant column.
redraw_covariance <- function(site, sampler, fit) {
  for (attempt in seq_len(100)) {
    covariance <- with_nodes(sampler$draw(), fit$nodes)
    constant <- diag(covariance) < 1e-12 * diag(sampler$covariance)
    if (!any(constant)) {
      restandardize <- fit$standardize && fit$center && !is.null(site$rows)
      return(if (restandardize) stats::cov2cor(covariance) else covariance)
    }
  }
  abort("{site_place(site$name)} cannot be resampled: its column
         {.val {fit$nodes[constant][1]}} varies in too few rows.")
}
