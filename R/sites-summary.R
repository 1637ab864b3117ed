#' All that a site must share, without its rows
#'
#' A summary stands in for a site's rows, as a source or as the target, so that
#' sites need not share their data. See [mswdro()] for how parameters are
#' chosen from summaries.
#'
#' @section Families:
#' A family other than the first needs the site's rows.
#' * `"gaussian"` takes the rows as they are. [mswdro()] warns of a cell or row
#'   that would dominate the fit.
#' * `"student"` weighs each row by Student's t, so that outlying rows count for
#'   little. Each site fits its own degrees of freedom, and one that looks
#'   Gaussian is left as it is. A wild cell costs its whole row, and rows that
#'   are wild alike in large numbers are no longer outliers: set those to `NA`.
#' * `"rank"` replaces each column by the normal scores of its ranks within the
#'   site, so that no increasing transformation of a column matters. Ties share
#'   one score. Ordered factors are taken from a data frame; [site_subjects()]
#'   needs their codes. The result has no units, and [mswdro()] should get it
#'   with `family = "rank"` too. These are not polychoric correlations: a coarse
#'   scale attenuates them, by about a tenth with five even levels and a third
#'   with two.
#'
#' @section Gaps:
#' With `na.action = na.pass`, the mean and covariance are those of greatest
#' Gaussian likelihood for all observed cells, by the EM algorithm. That assumes
#' that cells are missing at random: whether one is missing may depend on the
#' observed cells of its row, but not on its own value. Values below a detection
#' limit are not missing at random. Ranks and Student's weights come from the
#' observed cells alone, and are safest where the gaps depend on nothing.
#'
#' **With few rows**, the likelihood may have no maximum. So where a typical
#' pair of the \eqn{N} nodes is seen together in \eqn{m < 5 N} rows, the gaps
#' are filled under a prior that counts as \eqn{N - m / 5} rows. Here it is one
#' of independence, and in [mswdro()] it is the other sites' correlations.
#'
#' **An absent node**, whose column has fewer than two values, gets `NA` for its
#' moments. [mswdro()] gives it the relations that it has at the other sites,
#' and stops if no site has it.
#'
#' @param x A numeric matrix or data frame with a row per observation, or a
#'   [site_subjects()]. Give either this or `covariance` and `n`.
#' @param covariance A symmetric positive semi-definite numeric matrix, as from
#'   [cov()].
#' @param n A whole number: the rows behind `covariance`.
#' @param mean A numeric vector of column means, or `NULL` for zeros. It matters
#'   only to fits with `center = FALSE` and to distances between means.
#' @param n_effective A number: how many independent rows the site is worth.
#'   `NULL` means `n` beside `covariance`. From rows it is estimated as
#'   \eqn{n / (1 + 2 \sum_k r_k^2)}, where \eqn{r_k} is the lag-\eqn{k}
#'   autocorrelation within subjects, averaged over nodes.
#' @param na.action A function: `na.fail` stops at a missing value, `na.omit`
#'   leaves incomplete rows out and reports how many, and `na.pass` uses every
#'   observed cell. See Gaps in [site_summary()].
#' @param family A string: `"gaussian"`, `"student"` or `"rank"`. See
#'   Families in [site_summary()].
#' @return A list of class `mswdro_summary` with `n` and `n_effective`
#'   (numbers), `mean` (a numeric vector) and `covariance` (a numeric matrix).
#'   With gaps or heavy tails it also has `information`, a number: the share
#'   that it holds of the information in complete Gaussian rows.
#' @family ways to prepare sites
#' @examples
#' sim <- simulate_sites(nodes = 8, sources = 3)
#' shared <- lapply(sim$sources, site_summary)
#' shared[[1]]
#' mswdro(shared, site_summary(covariance = cov(sim$target), n = 20))
#'
#' gaps <- replace(sim$sources[[1]], seq(1, 1600, by = 7), NA)
#' site_summary(gaps, na.action = na.pass, family = "student")
#' @export
site_summary <- function(x = NULL, covariance = NULL, n = NULL, mean = NULL,
                         n_effective = NULL,
                         na.action = na.fail, # nolint: object_name_linter.
                         family = "gaussian") {
  if (is.null(x) == is.null(covariance) ||
        (!is.null(x) && !is.null(c(n, mean)))) {
    abort("Give either rows in {.arg x}, or {.arg covariance} and {.arg n}.")
  }
  check_choice(family, families)
  if (family == "ordinal") {
    abort(c(
      "A summary cannot hold the cells that the ordinal family needs.",
      i = "Use {.code family = \"rank\"}, or give latent correlations, such as
           polychoric ones, in {.arg covariance}."
    ))
  }
  if (is.null(x) && family != "gaussian") {
    abort("{.arg family} needs rows in {.arg x}.")
  }
  site <- if (is.null(x)) {
    summary_from_moments(covariance, n, mean)
  } else {
    as_site(x, "`x`", missing_policy(na.action), family)
  }
  check_number(n_effective, min = 1, max = site$n, allow_null = TRUE)
  site$n_effective <- n_effective %||% site$n_effective
  as_summary(site)
}

as_summary <- function(site) {
  shared <- c("n", "n_effective", "mean", "covariance", "information")
  structure(Filter(length, site[shared]), class = "mswdro_summary")
}

summary_from_moments <- function(covariance, n, mean) {
  place <- "`covariance`"
  covariance <- as_covariance(covariance, place)
  if (ncol(covariance) < 2) abort("{place} must have at least 2 nodes.")
  check_not_constant(column_labels(covariance)[diag(covariance) <= 0], place)
  check_number(n, min = 2, whole = TRUE)
  list(
    n = n, n_effective = n,
    mean = as_mean(mean, covariance, "`mean`"), covariance = covariance
  )
}

# A mean vector in the order of its covariance.
as_mean <- function(mean, covariance, place) {
  mean <- mean %||% numeric(ncol(covariance))
  if (!is.numeric(mean) || length(mean) != ncol(covariance) ||
        !all(is.finite(mean))) {
    abort("{place} must hold {ncol(covariance)} finite numbers, one per node.")
  }
  nodes <- colnames(covariance)
  if (!is.null(nodes)) {
    mean <- mean[match_nodes(rbind(c(mean)), nodes, place, "The covariance")]
  }
  stats::setNames(as.numeric(mean), nodes)
}

#' @export
print.mswdro_summary <- function(x, ...) {
  cat(sprintf(
    "<site summary> %d nodes, %.0f rows (worth %.0f independent ones)\n",
    ncol(x$covariance), x$n, x$n_effective
  ))
  invisible(x)
}
