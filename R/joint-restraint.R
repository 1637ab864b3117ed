# Where the graph that alike sites share is dense and faint, no sparse one fits,
# and each site's posterior makes up for that with noisy edges of its own.
# A posterior mean cannot rightly depart further from the other sites' than the
# truth does, and the sites' correlations show how far that is.

# They show it roughly, so the departures keep at least this share.
least_departure <- 0.5

# The `posteriors` of the sites of `data`, with their mean precision matrices
# drawn towards their cluster's as far as they depart too much.
restrain_departures <- function(posteriors, data) {
  if (on_contrasts(data$model) || is_large(data$nodes)) {
    return(posteriors)
  }
  for (members in split(seq_along(posteriors), data$clusters$cluster)) {
    if (length(members) < 3) next
    covariances <- lapply(posteriors[members], `[[`, "covariance")
    kept <- departure_share(data$sites[members], covariances)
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

# The most energy that the true departures can have, by two standard errors,
# over that of the posterior `covariances`'. Both are in the metric of the
# likelihood, in which n rows add (N^2 - 2 N + sum K R^3) / n of noise.
departure_share <- function(sites, covariances) {
  metric <- cpp_invert(mean_matrix(covariances))$inverse
  energy <- function(matrices) {
    usual <- mean_matrix(matrices)
    sum(vapply(matrices, function(x) {
      departure <- metric %*% (x - usual)
      sum(departure * t(departure))
    }, 1))
  }
  nodes <- ncol(metric)
  others <- length(sites) - 1
  pool <- mean_matrix(site_covariances(sites))
  noise <- (nodes^2 - 2 * nodes + sum(metric * pool^3)) *
    (sum(metric * pool) / nodes)^2 *
    others * mean(1 / pmax(effective_rows(sites) - 1, 1))
  error <- noise * sqrt(2 / (others * choose(nodes, 2)))
  true <- energy(site_covariances(sites)) - noise + 2 * error
  max(true / max(energy(covariances), 1e-300), least_departure)
}
