# How well a fit with row layers predicts rows: see heldout_loss().

# The sides of `newdata`, or else of the fit's `site`.
scored_sides <- function(fit, newdata, site = NULL) {
  if (!is.null(site)) {
    return(own_sides(fit$sites[[site]]))
  }
  if (inherits(newdata, "mswdro_summary")) {
    abort("{.arg newdata} is a summary, but a fit with lags, covariates or
           categories is scored on rows.")
  }
  sides <- new_sides(fit, newdata)
  least <- if (is_latent(fit)) 1 else 2
  count <- length(scored_rows(sides))
  if (count < least) {
    abort(c(
      "{.arg newdata} has too few rows to score: {count}, where at least {least}
       {?is/are} needed.",
      i = if (count_lags(fit) > 0) "A row counts if it has its earlier rows."
    ))
  }
  sides
}

scored_rows <- function(sides) {
  intersect(modelled_rows(sides), which(rowSums(!is.na(sides$rows)) > 0))
}

# The log-probability of each scored row.
latent_scores <- function(fit, newdata, site = NULL) {
  sides <- scored_sides(fit, newdata, site)
  law <- row_law(fit, site)
  law$categories <- node_categories(fit, shown_sites(fit, site), sides$rows)
  cells <- standard_cells(sides$rows, law)
  expected <- forecast_rows(fit, law, sides, cells)
  cells <- cells_about(cells, expected, scored_rows(sides))
  covariance <- latent_covariance(fit, law) + added_covariance(law)
  cpp_condition_rows(covariance, cells$lower, cells$upper)$log_probability
}

# As gaussian_score(). The rows are in the units of the data, or in their own
# standard deviations if the fit was standardized.
layered_score <- function(fit, newdata, site) {
  fit$arguments$na.action <- "pass"
  law <- row_law(fit, site)
  own <- if (!is.null(site)) observed_site(fit$sites[[site]])
  rows <- if (!is.null(own) && (is.null(own$rows) || anyNA(own$rows) ||
                                  !is.null(own$absent))) {
    # The sampler has the expectation of what the site lacks.
    held <- fit$sites[[site]]
    spread <- held$scale / own$scale
    covariance <- held$covariance * tcrossprod(spread) + added_covariance(law)
    if (!fit$standardize) covariance <- covariance * tcrossprod(law$scale)
    list(n = held$n, covariance = covariance)
  } else if (count_lags(fit) + length(fit$layers$covariates) == 0) {
    new_site(fit, newdata %||% own$rows)
  } else {
    unexplained_site(fit, law, scored_sides(fit, newdata, site))
  }
  density <- model_density(with_added(fit, law, added_covariance(law)))
  if (fit$standardize) {
    density$precision <- density$precision / tcrossprod(law$unit)
    density$log_det <- density$log_det - 2 * sum(log(law$unit))
  }
  score_site(fit, density, rows)
}

# What the covariates and earlier rows leave of the scored rows, as a site.
unexplained_site <- function(fit, law, sides) {
  if (fit$standardize) law <- in_own_units(law, sides, fit$center)
  cells <- standard_cells(sides$rows, law)
  expected <- forecast_rows(fit, law, sides, cells)
  left <- cells_about(cells, expected, scored_rows(sides))$lower
  if (!fit$standardize) left <- t(t(left) * law$scale)
  fit[c("family", "standardize")] <- list("gaussian", FALSE)
  new_site(fit, left)
}

# The `law` with the ranks, means and spreads that the rows have themselves.
in_own_units <- function(law, sides, center) {
  rows <- sides$rows
  for (node in colnames(rows)[colSums(!is.na(rows)) == 0]) {
    abort("{.arg newdata} has no values for the node {.val {node}}.")
  }
  check_not_constant(colnames(rows)[cpp_constant_columns(rows)], "`newdata`")
  if (!is.null(law$margins)) law$margins <- asplit(rows, 2)
  scores <- by_margins(rows, law, normal_scores) - sides$baselines %||% 0
  law$mean <- center * colMeans(scores, na.rm = TRUE)
  law$scale <- apply(scores, 2, stats::sd, na.rm = TRUE)
  law
}
