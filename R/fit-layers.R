# What a fit knows of its row layers.
#
# Where earlier rows, covariates, hidden factors or thresholds lie between the
# table and the graph, a fit has `layers`: the number of `lags` and of `hidden`
# factors, and the names of its `covariates`. Its sites then hold the residuals,
# so that all that looks at the graph's own rows need not know. Each keeps the
# site as it was `observed`, in standard units z = (x - mean) / scale, and with
# what was `explained` in those units:
#   effects  of each predictor, in the rows, on each node: the nodes at each
#            lag, and then the covariates about covariate_centre()
#   mean     to which a series returns
#   hidden   the covariance that the factors add

observed_site <- function(site) site$observed %||% site

covariate_centre <- function(site, center) {
  weights <- site$row_weights %||% rep(1, site$n)
  center * colSums(site$covariates * weights) / sum(weights)
}

# The rows that have all their earlier ones.
modelled_rows <- function(site) {
  if (is.null(site$earlier)) seq_len(site$n) else which(!is.na(rowSums(site$earlier)))
}

# Where the effects of one node on another stand among the lagged effects.
lag_pairs <- function(nodes, lags) {
  which(outer(rep(seq_len(nodes), lags), seq_len(nodes), "!="))
}

# A sampler's means, as a site keeps them. The loadings rotate from sweep to
# sweep, so only their covariance is kept.
kept_effects <- function(explained, hidden) {
  count <- nrow(explained$effects) - hidden
  list(
    effects = explained$effects[seq_len(count), , drop = FALSE],
    mean = if (length(explained$mean) > 0) explained$mean,
    hidden = if (hidden > 0) explained$hidden
  )
}

# A site with what a longer run of the sampler explained.
with_explained <- function(site, posterior, layers) {
  if (!is.null(posterior$explained)) {
    site$observed$explained <- kept_effects(posterior$explained, layers$hidden)
  }
  site
}
