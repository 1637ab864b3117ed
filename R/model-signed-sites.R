# Sites as the signed model takes them: in standard units, and with any common
# level that their rows have lost.

# nolint start: object_name_linter, object_length_linter.

#' @export
model_sites.mswdro_signed <- function(model, data) {
  warn_quiet_columns(data$sites, 1e-10)
  sites <- restore_levels(standard_sites(data), data$center)
  data$sites <- lapply(sites, standard_site)
  model_target(model, data)
}

# Adds `scale`, the standard deviations that the result is put into, and the
# `level` that such rows have lost, if any.
#' @export
model_target.mswdro_signed <- function(model, data) {
  data$level <- NULL
  if (!data$standardize) data$scale <- result_scale(data)
  shown <- data$sites[data$target %||% TRUE]
  levels <- lapply(shown, `[[`, "level")
  if (all(lengths(levels) > 0)) {
    data$level <- mean_matrix(levels)
    if (!is.null(data$target) && !data$standardize) {
      data$level <- data$level * shown[[1]]$scale / data$scale
    }
  }
  data
}

# nolint end

standard_sites <- function(data) {
  lapply(data$sites, function(site) {
    site <- standard_site(site)
    # This model sees the rows' level, and must not see the columns' units.
    if (!is.null(site$rows)) {
      rows <- working_rows(site, TRUE)
      if (anyNA(site$rows)) rows[is.na(site$rows)] <- NA
      site$n_effective <- independent_rows(rows, site$subject, FALSE)
    }
    site
  })
}

standard_site <- function(site) {
  spread <- sqrt(diag(site$covariance))
  site$scale <- site$scale * spread
  site$covariance <- site$covariance / tcrossprod(spread)
  if (!is.null(site$level)) site$level <- site$level / spread
  site
}

# A small target's standard deviations are noisy, so they lean towards the
# pattern that the sources share, as far as those agree. A node that lies far
# from that pattern has a unit of its own, and keeps its own.
result_scale <- function(data) {
  logs <- log(vapply(data$sites, `[[`, data$sites[[1]]$scale, "scale"))
  if (is.null(data$target)) {
    return(exp(rowMeans(logs)))
  }
  target <- target_site(data)
  own <- logs[, ncol(logs)]
  if (ncol(logs) == 1) {
    return(exp(own))
  }
  gaps <- own - logs[, -ncol(logs), drop = FALSE]
  gaps <- t(t(gaps) - row_medians(t(gaps)))
  gap <- row_medians(gaps)
  # Two nodes' errors correlate by the square of their correlation, and only
  # what sets a node apart from its closest partner harms a prediction.
  others <- mean_matrix(site_covariances(source_sites(data)))
  diag(others) <- 0
  noise <- (1 - apply(others^2, 1, max)) / (2 * max(target$n_effective - 1, 1))
  between <- mean((1.4826 * row_medians(abs(gaps - gap)))^2)
  spread <- pmax(noise + between, stats::mad(gap, 0)^2)
  exp(own - gap * noise / spread / (1 + (gap^2 / spread / 9)^2))
}

# In one sort, as a joint fit needs them for every site.
row_medians <- function(x) {
  sorted <- matrix(x[order(row(x), x)], ncol(x))
  middle <- (ncol(x) + 1) / 2
  (sorted[floor(middle), ] + sorted[ceiling(middle), ]) / 2
}
