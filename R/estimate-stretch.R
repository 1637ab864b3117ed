# Whether a small target is one piece of a time series. Its folds then all miss
# the same slow variation, and flatter the target.

is_stretch <- function(site) {
  is_autocorrelated(site) && nlevels(site$subject) < 2
}

# A few rows hide most of their autocorrelation. Where the sources are time
# series, their covariance gives a sharper test, and a target that fails it
# takes their memory.
with_sources_memory <- function(target, sources) {
  series <- Filter(is_autocorrelated, sources)
  open <- all(
    length(series) >= 2, NROW(target$rows) >= 4, nlevels(target$subject) < 2,
    target$n < 4 * rehearsal_worth, !is_autocorrelated(target)
  )
  if (open && neighbour_score(target, series) > 2) {
    target$n_effective <- max(target$n * memory_rate(series), 1)
  }
  target
}

# What one row of these sites is worth.
memory_rate <- function(sites) {
  stats::median(vapply(sites, function(site) site$n_effective / site$n, 1))
}

# How much more alike successive rows are than any two, once the sources have
# whitened them. It is about standard normal for rows in random order.
neighbour_score <- function(site, sources) {
  metric <- contrast_inverse(Reduce(`+`, site_covariances(sources)))$inverse
  rows <- working_rows(site, TRUE)
  products <- rows %*% tcrossprod(metric, rows)
  cosines <- products / tcrossprod(sqrt(abs(diag(products))))
  pairs <- cosines[lower.tri(cosines)]
  successive <- cosines[row(cosines) == col(cosines) + 1]
  error <- stats::sd(pairs) * sqrt(1 / length(successive) - 1 / length(pairs))
  if (isTRUE(error > 1e-8)) (mean(successive) - mean(pairs)) / error else 0
}
