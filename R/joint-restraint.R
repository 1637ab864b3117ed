# Where the graph that alike sites share is dense and faint, no sparse one fits,
# and each site's posterior makes up for that with noisy edges of its own.
# A posterior mean cannot rightly depart further from the other sites' than the
# truth does, and the two halves of the rows measure that without bias.

# They measure it roughly, so the departures keep at least this share.
least_departure <- 0.5

# The `posteriors` of the sites of `data`, with their mean precision matrices
# drawn towards their cluster's as far as they depart too much.
restrain_departures <- function(posteriors, data) {
  halved <- vapply(data$sites, function(x) NROW(x$rows) >= 12, TRUE)
  if (on_contrasts(data$model) || is_large(data$nodes)) {
    return(posteriors)
  }
  for (members in split(which(halved), data$clusters$cluster[halved])) {
    if (length(members) < 3) next
    covariances <- lapply(posteriors[members], `[[`, "covariance")
    kept <- departure_share(data$sites[members], covariances, data$center)
    if (kept >= 1) next
    usual <- mean_matrix(covariances)
    posteriors[members] <- lapply(posteriors[members], function(posterior) {
      blend <- kept * posterior$covariance + (1 - kept) * usual
      posterior$precision[] <- if (is.null(data$mask)) {
        cpp_invert(blend)$inverse
      } else {
        model_solve(
          data$model, blend, 0, 0, data$mask, posterior$precision,
          solver_settings(), "The posterior's covariance"
        )$precision
      }
      posterior
    })
  }
  posteriors
}

mean_matrix <- function(matrices) Reduce(`+`, matrices) / length(matrices)

# The energy of the true departures over that of the posterior `covariances`',
# both in the metric of the likelihood.
departure_share <- function(sites, covariances, center) {
  metric <- cpp_invert(mean_matrix(covariances))$inverse
  departures <- function(matrices) {
    usual <- mean_matrix(matrices)
    lapply(matrices, function(x) metric %*% (x - usual))
  }
  energy <- function(a, b) sum(mapply(function(x, y) sum(x * t(y)), a, b))
  halves <- lapply(c(TRUE, FALSE), function(first) {
    departures(lapply(sites, function(site) {
      half <- (seq_len(site$n) <= site$n / 2) == first
      rows <- working_rows(site, center)[half, , drop = FALSE]
      stats::cov2cor(rows_covariance(rows, center) + diag(1e-8, ncol(rows)))
    }))
  })
  fitted <- departures(covariances)
  true <- energy(halves[[1]], halves[[2]])
  max(true / energy(fitted, fitted), least_departure)
}
