# A site's moments under each family. Each makes `treated` rows that are about
# Gaussian, so that folds, resampling and the samplers need not know of it.

families <- c("gaussian", "student", "rank", "ordinal")

by_ranks <- function(family) isTRUE(family %in% c("rank", "ordinal"))

# Beside ranks, a summary gives only its correlations.
with_moments <- function(site, family) {
  if (!is.null(site$rows)) {
    return(estimate_site(site, family))
  }
  if (by_ranks(family)) {
    site$mean <- 0 * site$mean
    site$covariance <- site$covariance / tcrossprod(sqrt(diag(site$covariance)))
  }
  site
}

# Adds the moments of the site's rows. `prior` is what other sites suggest for
# the correlations, should its gaps need that.
estimate_site <- function(site, family, prior = NULL) {
  seen <- !colnames_or_numbers(site$rows) %in% site$absent
  rows <- if (all(seen)) site$rows else site$rows[, seen, drop = FALSE]
  if (by_ranks(family)) rows <- apply(rows, 2, normal_scores)
  baselines <- subject_baselines(site, rows)
  rows <- without_baselines(rows, baselines, site$subject)
  own <- if (family == "student") student_rows(rows) else list()
  rows <- own$treated %||% rows
  if (by_ranks(family) || !is.null(baselines)) own$treated <- rows
  if (!is.null(baselines)) {
    site$baselines <- align_columns(baselines, colnames(site$rows))
    site$baselines[, !seen] <- 0
  }
  site$n_effective <- independent_rows(rows, site$subject, TRUE)
  if (anyNA(rows)) {
    filled <- fill_gaps(rows, site$place, prior[seen, seen])
    filled$information <- filled$information * (own$information %||% 1)
    own[names(filled)] <- filled
  } else {
    own$mean <- colMeans(rows)
    own$covariance <- rows_covariance(rows, TRUE)
  }
  if (!all(is.finite(own$covariance) & diag(own$covariance) > 0)) {
    abort("{site$place} has values too large or too small to square. Rescale
           it.")
  }
  site[names(own)] <- own
  if (!all(seen)) site$treated <- site$treated %||% rows
  with_absent_columns(site, seen, colnames(site$rows))
}

colnames_or_numbers <- function(x) colnames(x) %||% seq_len(ncol(x))

independent_rows <- function(rows, subject, contrasts) {
  runs <- if (is.null(subject)) nrow(rows) else tabulate(subject)
  cpp_effective_rows(rows, cumsum(c(0L, runs)), contrasts)
}

# Each row is drawn towards the centre by the root of its weight. Not knowing
# the rows' scales costs the share 2 / (df + nodes + 2) of their information.
student_rows <- function(rows) {
  tails <- cpp_student_weights(rows, core_control(1))
  if (is.infinite(tails$df)) {
    return(list(df = Inf))
  }
  centre <- rep(tails$centre, each = nrow(rows))
  list(
    treated = centre + (rows - centre) * sqrt(tails$weights * tails$width),
    row_weights = tails$weights, df = tails$df,
    information = student_information(tails$df, ncol(rows))
  )
}

student_information <- function(df, nodes) 1 - 2 / (df + nodes + 2)

# The mean of a standard normal over the quantiles that each value holds among
# the `reference`, which is one answer for all ties. A value between two of them
# gets the quantile at which it would stand.
normal_scores <- function(x, reference = x) {
  sorted <- sort(reference)
  count <- length(sorted)
  low <- findInterval(x, sorted, left.open = TRUE) / count
  high <- findInterval(x, sorted) / count
  density <- function(share) stats::dnorm(stats::qnorm(share))
  between <- stats::qnorm(pmin(pmax(low, 0.5 / count), 1 - 0.5 / count))
  ifelse(high > low, (density(low) - density(high)) / (high - low), between)
}

# The values that have these scores among the `reference`.
score_values <- function(scores, reference) {
  values <- sort(unique(reference))
  stats::approx(normal_scores(values, reference), values, scores, rule = 2)$y
}
