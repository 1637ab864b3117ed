# What a fit with row layers expects of one row. fit-forecast.R links the rows.

# The law of the rows of `site`, or as shown_sites() has it, in standard units:
#   mean, scale, margins  lead there from the data, as in site_units()
#   categories  take the place of those, for latent variables
#   unit        one of the graph's working units
#   rest, centre  the nodes' means, and the covariates' at which they hold
#   lagged, covariates  the effects
#   hidden      the covariance that the factors add
#   past        what earlier rows add to it, where they are unknown
row_law <- function(fit, site = NULL) {
  units <- site_units(fit, site)
  sites <- shown_sites(fit, site)
  of <- function(part) mean_of_sites(sites, part)
  count <- length(fit$nodes)
  lagged <- count * count_lags(fit)
  effects <- of(function(x) x$explained$effects) %||% matrix(0, 0, count)
  law <- list(
    mean = fit$center * of(function(x) x$mean), scale = of(function(x) x$scale),
    margins = units$margins,
    categories = if (is_latent(fit)) node_categories(fit, sites),
    rest = of(function(x) x$explained$mean) %||% numeric(count),
    centre = of(function(x) covariate_centre(x, fit$center)),
    covariates = effects[seq_len(nrow(effects)) > lagged, , drop = FALSE],
    hidden = hidden_covariance(fit, site)
  )
  law$unit <- units$scale / law$scale
  if (lagged > 0) {
    law$lagged <- lagged_effects(fit, site)
    earlier <- diag(count_lags(fit)) %x% of(function(x) x$covariance)
    law$past <- crossprod(law$lagged, earlier %*% law$lagged)
  }
  law
}

# What the factors add, and the earlier rows too for a row that is `first`.
added_covariance <- function(law, first = FALSE) {
  (law$hidden %||% 0) + if (first) law[["past"]] else 0
}

# The fit whose graph has taken in a further covariance, given in standard
# units. Woodbury's form holds for a singular precision too.
with_added <- function(fit, law, added) {
  if (all(added == 0)) {
    return(fit)
  }
  precision <- working_precision(fit)
  added <- added / tcrossprod(law$unit)
  if (on_contrasts(fit)) added <- added * same_component(precision)
  precision <- solve(diag(ncol(added)) + precision %*% added, precision)
  precision <- with_nodes((precision + t(precision)) / 2, fit$nodes)
  elements <- model_elements(fit, precision, fit)
  replace(fit, names(elements), elements)
}

same_component <- function(precision) {
  component <- node_components(precision)
  outer(component, component, "==")
}

# The `lower` and `upper` bounds of the cells, which only a latent variable has
# apart. A gap is otherwise NA.
standard_cells <- function(rows, law) {
  if (!is.null(law$categories)) {
    return(category_bounds(rows, law$categories))
  }
  z <- t((t(by_margins(rows, law, normal_scores)) - law$mean) / law$scale)
  list(lower = z, upper = z)
}

take_rows <- function(x, at) x[at, , drop = FALSE]

# The `cells` of the rows `at`, about their `expected` values.
cells_about <- function(cells, expected, at = TRUE) {
  lapply(cells, function(x) take_rows(x, at) - take_rows(expected, at))
}

# A function that gives the `mean` of cells about their forecasts. With
# `others`, it is from the other cells of their row alone, and a latent one has
# a `variance`.
cell_predictor <- function(fit, law, first, others = TRUE) {
  added <- added_covariance(law, first)
  if (!is.null(law$categories)) {
    covariance <- latent_covariance(fit, law) + added
    return(function(cells) {
      if (others) {
        cpp_predict_cells(covariance, cells$lower, cells$upper, core_control(1))
      } else {
        cpp_condition_rows(covariance, cells$lower, cells$upper)["mean"]
      }
    })
  }
  fit <- with_added(fit, law, added)
  function(cells) {
    z <- cells$lower
    mean <- t(t(model_predict(fit, t(t(z) / law$unit))) * law$unit)
    list(mean = if (others) mean else ifelse(is.na(z), mean, z))
  }
}

covariate_shifts <- function(law, covariates, count) {
  if (is.null(covariates)) {
    return(matrix(0, count, length(law$rest)))
  }
  crossprod(t(covariates) - law$centre, law$covariates)
}

# Values in standard units, or the `cells` of expected_cells(), as the data's.
from_standard <- function(cells, law, likeliest = FALSE) {
  if (is.null(law$categories)) {
    return(from_working_units(cells$mean, law))
  }
  category_values(cells, law$categories, likeliest)
}
