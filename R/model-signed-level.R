# Rows that sum to a constant, such as average-referenced signals or log-ratios.
# Taken as they are, every pair of their nodes has a negative partial
# correlation. All here is in standard units, so that no column's unit matters.

# Rows count as closed if their sum has less than this share of the variance
# that independent nodes would give it. A higher limit takes in ordinary data
# with strong negative correlations.
closed_share <- 0.05

# For each site, the weights under which its rows sum to a constant, or NULL.
# Few rows always allow such weights, so small sites follow the large ones.
closing_weights <- function(sites) {
  nodes <- length(sites[[1]]$mean)
  large <- effective_rows(sites) >= 2 * nodes + 5
  found <- vector("list", length(sites))
  found[large] <- lapply(sites[large], own_closing_weights)
  closed <- lengths(found) > 0
  if (any(large) && sum(closed) <= sum(large) / 2) {
    return(found)
  }
  usual <- if (any(closed)) {
    Reduce(`+`, found[closed])
  } else {
    pooled_closing_weights(sites)
  }
  found[!large] <- lapply(sites[!large], function(site) {
    if (!is.null(usual)) {
      return(nearest_closing_weights(site, usual))
    }
    # So few rows show only a sum in the columns' own units.
    limit <- closed_share * min(site$n_effective / 8, 1)^2
    if (sum_share(site, site$scale) < limit) site$scale / mean(site$scale)
  })
  found
}

# The weights of small sites taken together, if that makes one large site. The
# error of each site's standard deviations opens its rows by a share of about
# 1 / (2 n), and twice that is allowed for.
pooled_closing_weights <- function(sites) {
  rows <- effective_rows(sites) - 1
  if (sum(rows) >= 2 * length(sites[[1]]$mean) + 5) {
    parts <- Map(`*`, site_covariances(sites), rows / sum(rows))
    pool <- list(
      mean = sites[[1]]$mean, covariance = Reduce(`+`, parts),
      n_effective = sum(rows)
    )
    own_closing_weights(pool, closed_share + 1 / mean(rows))
  }
}

sum_share <- function(site, weights) {
  sum(weights * (site$covariance %*% weights)) / sum(weights^2)
}

# Inverse iteration from equal weights. Nodes outside the sum, such as a
# covariate beside the signals, get none.
own_closing_weights <- function(site, share = closed_share) {
  nodes <- length(site$mean)
  inverse <- cpp_invert(site$covariance + diag(1e-4, nodes))$inverse
  weights <- drop(inverse %*% rowSums(inverse))
  weights <- weights / stats::median(weights)
  inside <- weights > 0.15
  limit <- share * (1 - nodes / site$n_effective)
  if (min(weights) > -0.15 && sum(inside) >= max(3, nodes / 2) &&
        sum_share(site, weights * inside) < limit) {
    weights * inside
  }
}

# The `usual` weights, moved as little as closes this site's rows; NULL if that
# is not little.
nearest_closing_weights <- function(site, usual) {
  inside <- usual > max(usual) / 20
  ridge <- site$covariance[inside, inside] + diag(closed_share, sum(inside))
  weights <- 0 * usual
  weights[inside] <- cpp_invert(ridge)$inverse %*% usual[inside]
  if (sum_share(site, weights) < closed_share &&
        mean(weights[inside] > 0) > 0.9) {
    weights <- weights / stats::median(weights[inside])
    pmax(weights, 0.25) * inside
  }
}

# Gives closed sites the `level`, the direction in which their rows lost it, and
# the rows and covariance that they would have with it.
restore_levels <- function(sites, center) {
  weights <- closing_weights(sites)
  closed <- which(lengths(weights) > 0)
  if (length(closed) == 0) {
    return(sites)
  }
  levels <- lapply(weights[closed], function(w) ifelse(w > 0, 1 / w, 0))
  laws <- cpp_restore_levels(
    site_covariances(sites[closed]), do.call(cbind, levels),
    sqrt(log(length(levels[[1]])) / effective_rows(sites[closed])) / 2,
    core_control()
  )
  sites[closed] <- Map(function(site, level, law) {
    site$covariance[] <- law$covariance
    site$level <- stats::setNames(level, names(site$mean))
    if (!is.null(site$rows)) {
      lost <- working_rows(site, center) %*% law$slope +
        with_fixed_seed(stats::rnorm(site$n, sd = sqrt(law$variance)))
      site$treated <- (site$treated %||% site$rows) +
        tcrossprod(lost, level * site$scale)
    }
    site
  }, sites[closed], levels, laws)
  sites
}

# Rows times this have lost their `level`.
closing_map <- function(level) {
  total <- ifelse(level > 0, 1 / level, 0)
  diag(length(total)) - tcrossprod(total, level) / sum(total > 0)
}
