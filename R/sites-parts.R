# What is read from validated sites.

# These two take a fit as well as the result of collect_sites().
source_sites <- function(data) data$sites[!names(data$sites) %in% data$target]

target_site <- function(data) {
  if (!is.null(data$target)) data$sites[[data$target]]
}

site_covariances <- function(sites) lapply(sites, `[[`, "covariance")

effective_rows <- function(sites) vapply(sites, `[[`, 1, "n_effective")

is_autocorrelated <- function(site) site$n_effective < 0.8 * site$n

# A site's rows as its covariance sees them: centred and scaled.
working_rows <- function(site, center) {
  t((t(site$treated %||% site$rows) - center * site$mean) / site$scale)
}

# Each of the site's rows' numbers in the user's table.
given_rows <- function(site) {
  site$given_rows %||%
    setdiff(seq_len(site$n + length(site$omitted)), site$omitted)
}

# The sample covariance, or the mean square about zero.
rows_covariance <- function(rows, center) {
  centre <- if (center) colMeans(rows) else numeric(ncol(rows))
  cpp_scatter(rows, centre) / (nrow(rows) - center)
}

# A site's mean and its covariance about that mean, in the fit's units.
# `center` says whether the fit was centred; `keep_mean = FALSE` gives zeros.
site_moments <- function(site, center, contrasts, keep_mean = !center) {
  mean <- site$mean / site$scale
  covariance <- site$covariance
  if (!center) covariance <- (covariance - tcrossprod(mean)) / (1 - 1 / site$n)
  list(
    mean = keep_mean * (mean - contrasts * mean(mean)),
    covariance = project(covariance, contrasts)
  )
}

sample_rows <- function(total, n, consecutive) {
  if (consecutive) {
    return(sample.int(total - n + 1, 1) + seq_len(n) - 1)
  }
  sample.int(total, n)
}

gaussian_rows <- function(covariance, n) {
  factor <- cpp_psd_factor(covariance, contrasts = FALSE)
  tcrossprod(matrix(stats::rnorm(n * ncol(factor)), n), factor)
}
