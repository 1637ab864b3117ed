# Whether rows that sum to a constant have lost a level.
#
# Taking the level out of a sparse precision matrix K leaves
# K - K 1 1' K / (1' K 1). That is often a Laplacian too, so no held-out loss
# tells the models apart. But it has a faint edge on every pair, a floor, which
# a sparse Laplacian explains by false edges, and the signed model by the level.

# Centring leaves a row's sum no more than rounding: this share of the variance
# that independent nodes would give it. Noise leaves more, and has faint edges
# of its own.
centred_share <- 2e-4

# A floor counts if it holds this share of the graph's weight, beyond chance.
floor_share <- 0.03

has_floor <- function(sites) {
  found <- fit_floor(floor_scores(sites))
  !is.null(found) && found$share - 2 * found$se > floor_share
}

# Fisher's z of the contrasts' partial correlations, in standard errors, at the
# largest centred sites of about one size. Each keeps its own graph: pooled,
# different graphs would fill in each other's gaps.
floor_scores <- function(sites) {
  nodes <- length(sites[[1]]$mean)
  centred <- vapply(sites, function(site) {
    is.null(site$absent) && sum_share(site, site$scale) <
      centred_share * stats::weighted.mean(diag(site$covariance), site$scale^2)
  }, TRUE)
  freedom <- sort(effective_rows(sites[centred]) - nodes, decreasing = TRUE)
  freedom <- freedom[freedom >= max(nodes, 20, freedom / 2)]
  freedom <- utils::head(freedom, ceiling(4000 / nodes^2) + 1)
  unlist(Map(function(site, freedom) {
    covariance <- center_matrix(site$covariance * tcrossprod(site$scale))
    inverse <- cpp_invert(covariance / mean(diag(covariance)) + 1 / nodes)
    if (!is.null(inverse)) {
      r <- -stats::cov2cor(inverse$inverse - 1 / nodes)[lower.tri(covariance)]
      atanh(r[abs(r) < 1]) * sqrt(freedom)
    }
  }, sites[names(freedom)], freedom), use.names = FALSE)
}

# The floor's `share` of the mean of the scores `z`, and its `se`. NULL if none
# is likelier, or if the edges are so faint that they would pass for one.
fit_floor <- function(z) {
  if (length(z) < 30 || mean(z) <= 0) {
    return(NULL)
  }
  top <- max(stats::quantile(z, 0.97, names = FALSE), mean(z))
  guess <- c(0.8 * mean(z) / top, top, 0.3)
  # Either fit can have a second minimum, so each also starts at the other's.
  none <- fit_scores(z, guess)
  some <- fit_scores(z, c(guess, mean(z) / 5), c(none$par, mean(z) / 20))
  none <- fit_scores(z, none$par, some$par[1:3])
  gain <- none$objective - some$objective
  height <- some$par[4]
  if (gain > 0 && height > 0 && (some$par[2] > 3 || mean(z) > 0.5)) {
    # Each node's weights add up to its degree, so the scores' mean has none of
    # the variance that independent scores would give it.
    variance <- max(height^2 / gain - 1 / length(z), 0.1 / length(z))
    list(share = height / mean(z), se = sqrt(variance) / mean(z))
  }
}

# The scores as a mixture of pairs on the floor and of edges above it, from the
# best of the starts in `...`. Its parameters are the edges' share of the pairs,
# at most two thirds; their mean; their relative spread; and the floor, if any.
fit_scores <- function(z, ...) {
  at <- unique(round(z, 1))
  counts <- tabulate(match(round(z, 1), at))
  deviance <- function(x) {
    above <- at - c(x, 0)[4]
    edge <- stats::dnorm(above, x[2], sqrt(1 + (x[2] * x[3])^2))
    density <- (1 - x[1]) * stats::dnorm(above) + x[1] * edge
    -2 * sum(counts * log(density + 1e-12))
  }
  fits <- lapply(list(...), function(start) {
    upper <- c(2 / 3, Inf, 1, Inf)[seq_along(start)]
    stats::nlminb(pmin(start, upper), deviance, lower = 0, upper = upper)
  })
  fits[[which.min(vapply(fits, `[[`, 1, "objective"))]]
}
