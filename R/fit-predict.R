#' Reconstruct signals from the graph
#'
#' Predicts each node by its expected value, given the other nodes in the same
#' row. For a Laplacian that is its neighbours' weighted mean,
#' \eqn{\hat x_i = \sum_j w_{ij} x_j / \sum_j w_{ij}}. For a signed fit it is
#' the regression \eqn{\hat x_i = -\sum_{j \ne i} K_{ij} x_j / K_{ii}}.
#'
#' Missing nodes get their expected values given the observed ones. An
#' observed node is predicted from the *other* observed nodes, so its own value
#' never enters. A node that no path joins to another observed node, such as an
#' isolated one, is predicted by its mean.
#'
#' @section Centring and scaling:
#' Rows are centred and scaled as the fit treated the rows of `site`, and the
#' result is in the units of `newdata`. A fit without a target uses the average
#' of its sites' means and scales. A fit without sites, as from
#' [wdro_laplacian()], takes the mean to be zero. Under `family = "rank"`,
#' values become normal scores among the site's own, and predictions are mapped
#' back, so they stay within the range that the site saw.
#'
#' @section Lags, covariates and hidden factors:
#' A prediction starts from what the row's covariates and its earlier rows lead
#' one to expect, which is its `"forecast"`. The other nodes of the row then
#' correct that, through the graph and through any hidden factors.
#'
#' `newdata` needs the fit's covariates and its columns of `time` and `day`, and
#' is a series of its own: put the last rows that the fit saw before it, to
#' carry on from them. A row without an earlier one starts from the site's mean,
#' and a gap in an earlier row counts as its expected value. To forecast a step
#' with covariates of its own, add a row with those and with `NA` for the nodes.
#'
#' @section Categories:
#' Under `family = "ordinal"`, the prediction is the expected value of a
#' column's codes: for `FALSE` and `TRUE`, or 0 and 1, a probability. A factor's
#' codes count its levels from 1. `categories = TRUE` gives the likeliest
#' category instead. Both come from the latent variable and the site's
#' thresholds, in a Gaussian approximation that draws no random numbers. A
#' category that the site never saw keeps a small chance. A column of more than
#' 20 values, or of more than 100 whole numbers, is treated as under `"rank"`.
#'
#' @param object A fit, of class [mswdro_fit].
#' @param newdata A numeric matrix or data frame, a numeric vector for one row,
#'   or a [site_subjects()]. Nodes are missing where they are `NA` or, if the
#'   columns have names, absent. `NULL` takes the rows of `site`. Columns of
#'   text that are not nodes are ignored, unless they name several sites.
#' @param type A string. `"reconstruct"` predicts every value; `"fill"` keeps
#'   the observed values and predicts only the missing ones. `"forecast"`, for a
#'   fit with lags or covariates, predicts each row without any of its nodes.
#' @param site A string: the name of the fit's site that the rows belong to.
#'   `NULL` means the target.
#' @param ... Not used. The arguments after it need their full names.
#' @param ahead A whole number, for a fit with lags. Above 0, the result holds
#'   only the forecasts of so many steps after the last row, or after each
#'   subject's last. Covariates stay as they were in that row.
#' @param categories A logical, for `family = "ordinal"`: give the likeliest
#'   categories, in columns of the types that the data had?
#' @return A numeric matrix with the fit's nodes as columns, in the fit's order;
#'   for a [site_subjects()], a site of such matrices. With `ahead`, one matrix
#'   whose rows have names like `"+1"`, after any subject's. With `categories`,
#'   one data frame.
#' @seealso [fitted()][row_weights], [simulate()][simulate.mswdro_fit],
#'   [study_reconstruction()]
#' @family uses of a fit
#' @examples
#' sim <- simulate_sites(nodes = 6, n_target = 33)
#' fit <- mswdro(sim$sources, sim$target[1:30, ])
#' new <- sim$target[31:33, ]
#' predict(fit, new)
#'
#' new[1, 2:3] <- NA
#' predict(fit, new, type = "fill")
#'
#' series <- mswdro(NULL, log(Seatbelts[, c(1, 3:5)]), lags = 1)
#' exp(predict(series, ahead = 2))
#' @importFrom stats predict
#' @export
predict.mswdro_fit <- function(object, newdata = NULL, type = "reconstruct",
                               site = NULL, ..., ahead = 0,
                               categories = FALSE) {
  object <- as_fit(object)
  check_dots_empty(...)
  check_prediction(object, type, ahead, categories)
  units <- site_units(object, site)
  if (!is.null(object$layers)) {
    return(predict_layered(object, newdata, type, site, ahead, categories))
  }
  predict_rows <- function(x) {
    x <- if (is.null(x)) {
      site_with_rows(object, site)$rows
    } else {
      new_sides(object, x, site)$rows
    }
    predicted <- reconstruct(object, x, units)
    if (type == "fill") predicted[!is.na(x)] <- x[!is.na(x)]
    predicted
  }
  if (inherits(newdata, "mswdro_subjects")) {
    new_subjects(lapply(newdata, predict_rows), attr(newdata, "diagnosis"))
  } else {
    predict_rows(newdata)
  }
}

check_prediction <- function(fit, type, ahead, categories) {
  check_choice(type, c("reconstruct", "fill", "forecast"))
  check_number(ahead, min = 0, max = 1e6, whole = TRUE)
  check_flag(categories)
  unknown <- type == "forecast" && length(fit$layers$covariates) == 0
  if ((ahead > 0 || unknown) && count_lags(fit) == 0) {
    abort(c(
      "This fit has no lagged effects to forecast with.",
      i = "Fit rows in the order of time with {.code lags = 1}."
    ), class = "mswdro_layer_error")
  }
  if (categories && !is_latent(fit)) {
    abort("{.arg categories} needs a fit with {.code family = \"ordinal\"}.",
          class = "mswdro_layer_error")
  }
}

predict_layered <- function(fit, newdata, type, site, ahead, categories) {
  sides <- if (is.null(newdata)) {
    own_sides(site_with_rows(fit, site))
  } else {
    new_sides(fit, newdata, site)
  }
  count <- nrow(sides$rows)
  if (count == 0) abort("{.arg newdata} has no rows.")
  if (ahead > 0) sides <- with_steps_ahead(sides, ahead)
  law <- row_law(fit, site)
  cells <- expected_cells(fit, law, sides, type == "forecast" || ahead > 0)
  x <- from_standard(cells, law, categories)
  seen <- !is.na(sides$rows)
  if (type == "fill") x[seen] <- sides$rows[seen]
  if (ahead > 0) x <- take_rows(x, -seq_len(count))
  if (categories) {
    return(as_columns(fit, x))
  }
  if (ahead > 0 || !inherits(newdata, "mswdro_subjects")) {
    return(x)
  }
  parts <- lapply(split(seq_len(count), sides$subject), take_rows, x = x)
  names(parts) <- names(newdata)
  new_subjects(parts, attr(newdata, "diagnosis"))
}

# The `mean` and `scale` that turn a site's rows into what the graph models.
site_units <- function(fit, site) {
  if (is.null(fit$sites)) {
    if (!is.null(site)) abort("This fit has no sites for {.arg site} to name.")
    return(list(mean = 0, scale = 1))
  }
  if (!is.null(site)) check_choice(site, names(fit$sites))
  sites <- shown_sites(fit, site)
  average <- function(field) {
    rowMeans(vapply(sites, `[[`, numeric(length(fit$nodes)), field))
  }
  own <- is.null(site) || identical(site, fit$target)
  list(
    mean = fit$center * average("mean"),
    scale = (if (own) fit[["scale"]]) %||% average("scale"),
    margins = if (identical(fit$family, "rank")) rank_margins(sites, fit)
  )
}

# For each node, the values that its ranks stand for: those of `sites`, or of
# all sites where those have none.
rank_margins <- function(sites, fit) {
  lapply(seq_along(fit$nodes), function(j) {
    for (among in list(sites, fit$sites)) {
      values <- node_values(among, j)
      if (length(unique(values)) > 1) {
        return(values)
      }
    }
    abort("This fit to ranks holds no values of {.val {fit$nodes[j]}} that would
           give them their units. Fit it to rows, not to summaries alone.")
  })
}

# Applies `convert(column, margin)` to each column, for a fit to ranks.
by_margins <- function(x, units, convert) {
  for (j in seq_along(units$margins)) {
    x[, j] <- convert(x[, j], units$margins[[j]])
  }
  x
}

from_working_units <- function(x, units) {
  by_margins(t(t(x) * units$scale + units$mean), units, score_values)
}

# A column for each node, with NA for those that `x` lacks.
rows_for_nodes <- function(x, nodes) {
  if (is.numeric(x) && is.null(dim(x))) x <- t(x)
  x <- as_numeric_matrix(x, "`newdata`")
  check_finite(x, "`newdata`")
  if (is.null(colnames(x)) || !all(colnames(x) %in% nodes)) {
    match_nodes(x, nodes, "`newdata`")
  }
  rows <- matrix(NA_real_, nrow(x), length(nodes))
  dimnames(rows) <- list(rownames(x), nodes)
  rows[, colnames(x) %||% nodes] <- x
  rows
}

# Row layers hold only in the fit's own units.
reconstruct <- function(fit, x, units) {
  if (!is.null(fit$layers)) {
    return(predict(fit, x))
  }
  scores <- by_margins(x, units, normal_scores)
  predicted <- model_predict(fit, t((t(scores) - units$mean) / units$scale))
  x[] <- from_working_units(predicted, units)
  x
}
