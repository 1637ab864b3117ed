# From sites to the posterior of their edges.
#
# A site's posterior is a list. Over the candidate pairs run `probability`, that
# of a `negative` edge, the `gap` between two halves of the sweeps, and an
# `estimate` of the weight. It has the mean `precision` and `covariance` in
# working units, and `draws` of the weights. With row layers it has what they
# `explained`, and the posterior of its `lags`, over lag_pairs().

# Returns the `sites`' posteriors, in full from the `first` on, those of the
# `shared` graph and of any `clusters`, and the `changes` between `ordered`
# sites. `data` is a fit, or comes from model_sites().
sample_edges <- function(model, data, first, sweeps, draws = 200,
                         ordered = FALSE) {
  count <- length(data$sites)
  check_memory(
    "Sampling", length(data$nodes),
    12 + count * (10 + 30 * ordered + 14 * (data$layers$lags %||% 0)) +
      8 * (count - first + 1),
    "Use fewer nodes, or fewer sites or windows."
  )
  pairs <- candidate_pairs(data)
  units <- vapply(data$sites, model_unit, 1, model = model, pairs = pairs)
  # A Laplacian takes the residuals as they are.
  layered <- !is.null(data$layers) && !on_contrasts(model)
  evidence <- Map(function(site, unit) {
    if (layered) {
      return(layered_evidence(site, pairs, data))
    }
    site_evidence(site, unit, pairs, data$center)
  }, limit_lacking(data$sites), units)
  plan <- list(
    sweeps = sweeps, seed = new_seeds(1), draws = draws %/% 2,
    ordered = ordered, membership = cluster_membership(data),
    has_target = !is.null(data$target)
  )
  result <- cpp_edge_posterior(
    model$model, evidence, first - 1, data$mask, plan, core_control()
  )
  in_units <- function(found, unit = 1, site = NULL, lags = NULL) {
    if (length(found$negative) == 0) found$negative <- 0 * found$probability
    if (length(lags$probability) > 0) {
      found$lags <- lags[c("probability", "negative")]
    }
    if (length(found$covariance) == 0) {
      found[c("estimate", "precision", "covariance", "draws")] <- NULL
      return(found)
    }
    found$draws$weight <- found$draws$weight / unit
    if (layered) unit <- tcrossprod(observed_site(site)$scale / site$scale)
    seen <- model_view(model, (found$covariance + t(found$covariance)) / 2)
    found$covariance <- with_nodes(unit * seen, data$nodes)
    found$precision <- with_nodes(found$precision / unit, data$nodes)
    found
  }
  lags <- if (length(result$lags) > 0) result$lags else list(NULL)
  sites <- Map(in_units, result$sites, units, data$sites, lags)
  list(
    sites = stats::setNames(sites, names(units)),
    shared = in_units(result$shared, lags = result$shared_lags),
    clusters = lapply(result$clusters, in_units), changes = result$changes
  )
}

# A site has an absent node's moments from the others. If it counted for far
# more rows than they have, it would take their noise for certain edges. A lower
# limit than three times as many loses true ones.
limit_lacking <- function(sites) {
  absent <- lapply(sites, `[[`, "absent")
  rows <- effective_rows(sites)
  nodes <- as.character(unlist(absent))
  unseen <- tapply(rep(rows, lengths(absent)), nodes, sum)
  lapply(sites, function(site) {
    site$n_effective <- min(
      site$n_effective, 3 * (sum(rows) - unseen[as.character(site$absent)])
    )
    site
  })
}

# What a sampler needs from a site, in the given `unit` of variance. It draws
# the gaps itself where it has the rows, and otherwise counts the site for less.
site_evidence <- function(site, unit, pairs, center) {
  seen <- !names(site$mean) %in% site$absent
  gaps <- if (!is.null(site$rows) && is.null(site$level)) {
    is.na(site$rows) & rep(seen, each = site$n)
  }
  drawn <- any(gaps)
  information <- if (drawn) {
    student_information(site$df %||% Inf, sum(seen))
  } else {
    site$information %||% 1
  }
  rows <- if (drawn) working_rows(site, center) / sqrt(unit)
  list(
    covariance = site$covariance / unit,
    freedom = max(site$n_effective * information - center, 1),
    level = site$level, informed = if (!all(seen)) tcrossprod(seen)[pairs],
    rows = rows, lower = if (drawn) replace(rows, gaps, -Inf),
    upper = if (drawn) replace(rows, gaps, Inf), covariates = NULL,
    earlier = NULL, loadings = NULL, latent = FALSE, centred = center
  )
}

# The same for a site as it was observed, before its row layers. Its residuals
# say what a row is worth.
layered_evidence <- function(site, pairs, data) {
  observed <- observed_site(site)
  observed$n_effective <- site$n_effective
  evidence <- site_evidence(observed, 1, pairs, data$center)
  evidence$rows <- layer_rows(observed, data$center)
  evidence["loadings"] <- list(data$layers$start)
  # The sampler draws a series' mean, which so costs no row.
  series <- !is.null(observed$earlier)
  evidence$freedom <- evidence$freedom + series * data$center
  if (!is.null(observed$covariates)) {
    evidence$covariates <- sqrt(observed$row_weights %||% 1) *
      t(t(observed$covariates) - covariate_centre(observed, data$center))
  }
  if (identical(data$family, "ordinal") && !is.null(observed$rows)) {
    evidence[c("lower", "upper")] <- latent_bounds(observed, evidence$rows)
    evidence$freedom <- max(site$n_effective - 1, 1)
    evidence$latent <- TRUE
  }
  if (series) with_missed_rows(evidence, observed) else evidence
}

# A single missed step becomes a row of gaps, after the site's own rows. The row
# that follows it then counts too. Longer breaks say next to nothing of a lag.
with_missed_rows <- function(evidence, site) {
  earlier <- site$earlier
  after <- which(!is.na(site$across))
  # As with gaps, nothing would fix the lost level of a row that is drawn.
  if (length(after) > 0 && is.null(site$level)) {
    before <- site$across[after]
    extended <- function(x, added = (x[before, ] + x[after, ]) / 2) {
      if (!is.null(x)) rbind(x, matrix(added, length(after), ncol(x)))
    }
    evidence$lower <- extended(evidence$lower %||% evidence$rows, -Inf)
    evidence$upper <- extended(evidence$upper %||% evidence$rows, Inf)
    parts <- c("rows", "covariates")
    evidence[parts] <- lapply(evidence[parts], extended)
    previous <- replace(earlier[, 1], after, site$n + seq_along(after))
    earlier <- earlier_rows(c(previous, before), ncol(earlier))
    evidence$freedom <- evidence$freedom *
      sum(!is.na(earlier[, ncol(earlier)])) / length(modelled_rows(site))
  }
  evidence$earlier <- replace(earlier, is.na(earlier), 0) - 1
  evidence
}

# Any rows with a summary's scatter have its likelihood.
layer_rows <- function(site, center) {
  if (!is.null(site$rows)) {
    return(working_rows(site, center))
  }
  factor <- cpp_psd_factor(site$covariance, contrasts = FALSE)
  count <- max(site$n, ncol(factor) + 1)
  noise <- with_fixed_seed(matrix(stats::rnorm(count * ncol(factor)), count))
  basis <- qr.Q(qr(cbind(1, noise)))[, -1, drop = FALSE]
  sqrt(count - 1) * tcrossprod(basis, factor)
}

# The normal quantiles between which each cell lies, by the site's own margins,
# or by each subject's where those have their own means. A value that hardly any
# other row shares is as good as its normal score in `rows`.
latent_bounds <- function(site, rows) {
  bounds <- list(lower = rows, upper = rows)
  groups <- if (is.null(site$baselines)) rep(1, site$n) else site$subject
  for (j in which(!names(site$mean) %in% site$absent)) {
    by_group <- function(f) stats::ave(site$rows[, j], groups, FUN = f)
    seen <- by_group(function(x) sum(!is.na(x)))
    low <- by_group(function(x) rank(x, "keep", "min") - 1) / seen
    high <- by_group(function(x) rank(x, "keep", "max")) / seen
    gap <- is.na(high)
    # The one highest answer of a rare item is still an interval.
    coarse <- length(unique(site$rows[, j])) <= 10
    open <- gap | coarse | high - low > pmax(0.02, 1.5 / seen)
    bounds$lower[open, j] <- stats::qnorm(replace(low, gap, 0)[open])
    bounds$upper[open, j] <- stats::qnorm(replace(high, gap, 1)[open])
  }
  bounds
}
