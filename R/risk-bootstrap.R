# The bootstrap of the fused covariance. A sampler is one site's stand-in
# population: its `covariance`, a function `draw` that gives the covariance of a
# new sample, and the `scheme` in words.

site_sampler <- function(site, fit) {
  if (nlevels(site$subject) > 1 && site$n > length(fit$nodes)) {
    return(subject_sampler(site, fit$center))
  }
  if (site$n_effective <= length(fit$nodes)) {
    return(gaussian_sampler(site, fit, filled = TRUE))
  }
  if (is.null(site$rows)) {
    return(gaussian_sampler(site, fit))
  }
  block_sampler(site, fit$center)
}

# `pick` gives the row numbers of one resample.
row_sampler <- function(site, center, scheme, pick) {
  # With this factor the rows, as a population, have the site's covariance.
  rows <- working_rows(site, center) * sqrt(site$n / (site$n - center))
  draw <- function() {
    picked <- rows[pick(), , drop = FALSE]
    rows_covariance(picked, center && nrow(picked) > 1)
  }
  list(covariance = site$covariance, scheme = scheme, pick = pick, draw = draw)
}

# K subjects spread about their own mean by (K - 1) / K of their variance, which
# drawing only K - 1 of them makes up for.
subject_sampler <- function(site, center) {
  members <- unname(split(seq_len(site$n), site$subject))
  row_sampler(site, center, "whole subjects", function() {
    unlist(members[sample.int(length(members), length(members) - 1, TRUE)])
  })
}

# Circular blocks, a few correlation times long. They miss the variance of the
# sample's own mean, and the correlation across their ends: `kept` is the share
# that is left if it decays geometrically. A shorter resample restores both.
block_sampler <- function(site, center) {
  time <- site$n / site$n_effective
  width <- max(round(min(4 * time - 3, site$n / 4)), 1)
  decay <- (time - 1) / (time + 1)
  kept <- 1 - (time^2 - 1) * (1 - decay^width) / (2 * time * width)
  circular_sampler(site, center, width, max(round((site$n - width) * kept), 2))
}

# Resamples of `size` rows, in blocks of `width` that wrap around the end.
circular_sampler <- function(site, center, width, size) {
  scheme <- if (width == 1) "rows" else paste("blocks of", width, "rows")
  row_sampler(site, center, scheme, function() {
    starts <- sample.int(site$n, ceiling(size / width), TRUE)
    outer(seq_len(width), starts, `+`)[seq_len(size)] %% site$n + 1
  })
}

# Resampling cannot find the error in directions that a small sample missed. So
# they can be `filled` in by the fit, weighted as one row a node.
gaussian_sampler <- function(site, fit, filled = FALSE) {
  center <- fit$center
  moments <- site_moments(site, center, on_contrasts(fit))
  covariance <- moments$covariance
  rows <- max(round(site$n_effective), 2)
  if (filled) {
    model <- pseudo_inverse(model_view(fit, working_precision(fit)))$inverse
    if (all(model == 0)) model <- center_matrix(diag(ncol(model)))
    model <- model * sum(diag(covariance)) / sum(diag(model))
    covariance <- (rows * covariance + ncol(model) * model) /
      (rows + ncol(model))
  }
  factor <- cpp_psd_factor(covariance, on_contrasts(fit))
  rank <- ncol(factor)
  list(
    covariance = covariance + tcrossprod(moments$mean),
    scheme = if (filled) "filled-in Gaussian" else "Gaussian",
    draw = function() {
      root <- if (rows > rank) {
        chol(stats::rWishart(1, rows - 1, diag(rank))[, , 1])
      } else {
        matrix(stats::rnorm((rows - 1) * rank), rows - 1)
      }
      scatter <- tcrossprod(tcrossprod(factor, root))
      if (center) {
        return(scatter / (rows - 1))
      }
      mean <- moments$mean + factor %*% stats::rnorm(rank) / sqrt(rows)
      scatter / rows + tcrossprod(mean)
    }
  )
}

# Each site's `scheme`, and a function `draw` for one replicate's distance
# from the centre that it was drawn about. A sample's spectrum is more uneven
# than its population's, which makes resamples err too little. So the distance
# is studentized by the first-order error that the replicate would claim.
centre_sampler <- function(fit, threads = NULL) {
  # Unforced, it would carry the caller's frame to every worker.
  force(threads)
  weights <- fit_weights(fit)
  sites <- fit$sites[weights > 0]
  samplers <- lapply(sites, site_sampler, fit)
  weights <- weights[weights > 0]
  fuse <- function(covariances) {
    fuse_covariances(
      covariances, weights, fit$fusion %||% "barycenter", threads, fit, 1e-5
    )$covariance
  }
  centre <- fuse(site_covariances(samplers))
  rows <- effective_rows(sites)
  error <- function(covariances) {
    seen <- lapply(covariances, model_view, model = fit)
    sqrt(sum((weights * mapply(sampling_distance, seen, rows))^2))
  }
  observed <- error(site_covariances(sites))
  list(scheme = vapply(samplers, `[[`, "", "scheme"), draw = function() {
    drawn <- lapply(samplers, function(sampler) sampler$draw())
    # The floor is for a resample that repeats one row.
    model_distance(fuse(drawn), centre, fit) /
      max(error(drawn) / observed, 0.1)
  })
}
