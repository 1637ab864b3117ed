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

count_lags <- function(fit) fit$layers$lags %||% 0

# The sites that a fit speaks for: the one named, its target, or else all.
shown_sites <- function(fit, site = NULL) {
  fit$sites[site %||% fit$target %||% TRUE]
}

# The mean of `part()` of the observed sites that have one, or NULL.
mean_of_sites <- function(sites, part) {
  parts <- Filter(Negate(is.null), lapply(lapply(sites, observed_site), part))
  if (length(parts) > 0) mean_matrix(parts)
}

covariate_centre <- function(site, center) {
  if (is.null(site$covariates)) {
    return(site$centre)
  }
  weights <- site$row_weights %||% rep(1, site$n)
  center * colSums(site$covariates * weights) / sum(weights)
}

# The rows that have all their earlier ones.
modelled_rows <- function(site) {
  if (is.null(site$earlier)) {
    return(seq_len(nrow(site$rows) %||% site$n))
  }
  which(!is.na(rowSums(site$earlier)))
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

# A site of `fit` for a graph that many share, whose own fits hold their rows.
# It keeps what new rows need: the covariates' `centre`, and the `margins` of
# ranked columns.
without_rows <- function(site, fit) {
  per_row <- c(
    "rows", "treated", "row_weights", "subject", "covariates", "earlier",
    "across", "sides", "given_rows"
  )
  own <- site$observed
  if (!is.null(own)) {
    own$centre <- covariate_centre(own, fit$center)
    if (by_ranks(fit$family) && !is.null(own$rows)) {
      own$margins <- apply(unname(own$rows), 2, function(x) rle(sort(x)))
    }
    site$observed <- own[setdiff(names(own), per_row)]
  }
  replace(site, intersect(per_row, names(site)), list(NULL))
}

# All that `sites` saw of the node `j`.
node_values <- function(sites, j) {
  values <- lapply(lapply(sites, observed_site), function(site) {
    margin <- site$margins[[j]]
    if (is.null(margin)) site$rows[, j] else inverse.rle(margin)
  })
  values <- as.numeric(unlist(values, use.names = FALSE))
  values[!is.na(values)]
}
