# Between a column's categories and its latent standard normal variable.

is_latent <- function(fit) identical(fit$family, "ordinal")

# For each node, its `values` in order, and the `cuts` of the latent variable
# around them. A column with too many values for categories has their `margin`,
# and is taken as under family = "rank". Categories that only the `new` rows
# have are added.
#
# The thresholds are those of `sites`. A row's worth of all the fit's sites, and
# one spread evenly, leave a chance for a category that they never saw.
node_categories <- function(fit, sites, new = NULL) {
  lapply(seq_along(fit$nodes), function(j) {
    all <- node_values(fit$sites, j)
    own <- node_values(sites, j)
    values <- sort(unique(all))
    if (length(values) > if (all(values == round(values))) 100 else 20) {
      return(list(margin = if (length(unique(own)) > 1) own else all))
    }
    levels <- level_numbers(fit_orders(fit)[[fit$nodes[j]]])
    values <- sort(unique(c(values, levels, new[, j])))
    count <- function(x) tabulate(match(x, values), length(values))
    rows <- count(own) + count(all) / max(length(all), 1) + 1 / length(values)
    shares <- utils::head(cumsum(rows) / sum(rows), -1)
    list(values = values, cuts = c(-Inf, stats::qnorm(shares), Inf))
  })
}

# As standard_cells(). A value that is no category counts as the nearest.
category_bounds <- function(rows, categories) {
  cells <- list(lower = rows, upper = rows)
  for (j in seq_along(categories)) {
    node <- categories[[j]]
    if (is.null(node$margin)) {
      middles <- (node$values[-1] + utils::head(node$values, -1)) / 2
      at <- findInterval(rows[, j], middles) + 1
      cells$lower[, j] <- node$cuts[at]
      cells$upper[, j] <- node$cuts[at + 1]
    } else {
      cells$lower[, j] <- normal_scores(rows[, j], node$margin)
      cells$upper[, j] <- cells$lower[, j]
    }
  }
  Map(replace, cells, list(is.na(rows)), c(-Inf, Inf))
}

# The expected or the `likeliest` value of latent `cells` that have a `mean` and
# a `variance`. Without the latter, the value that the mean stands for.
category_values <- function(cells, categories, likeliest) {
  x <- cells$mean
  for (j in seq_along(categories)) {
    node <- categories[[j]]
    x[, j] <- if (!is.null(node$margin)) {
      score_values(x[, j], node$margin)
    } else if (length(node$values) == 0) {
      NA
    } else if (is.null(cells$variance)) {
      node$values[findInterval(x[, j], node$cuts)]
    } else {
      chances <- category_chances(x[, j], cells$variance[, j], node$cuts)
      best <- max.col(chances, "first")
      if (likeliest) node$values[best] else chances %*% node$values
    }
  }
  empty <- colSums(is.na(x)) > 0
  if (any(empty)) {
    warn("This fit holds no values of {.val {colnames(x)[empty]}} that would
          give {?it its/them their} scale, so the result is {.code NA} there.")
  }
  x
}

# A row for each `mean`, and a column for each category.
category_chances <- function(mean, variance, cuts) {
  t(diff(t(stats::pnorm(outer(-mean, cuts, "+") / sqrt(variance)))))
}

# The covariance of the latent residuals. The thresholds fix their variances,
# which a penalty would widen.
latent_covariance <- function(fit, law) {
  precision <- working_precision(fit)
  if (on_contrasts(fit)) {
    # A Laplacian leaves each component's level open: it varies as the sites'.
    same <- same_component(precision)
    sites <- shown_sites(fit)
    seen <- mean_matrix(site_covariances(sites))
    precision <- precision + ifelse(same, 1 / (same %*% seen %*% same), 0)
  }
  stats::cov2cor(chol2inv(chol(precision))) * tcrossprod(law$unit)
}
