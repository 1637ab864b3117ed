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
#' @param object A fit, of class [mswdro_fit].
#' @param newdata A numeric matrix or data frame, a numeric vector for one row,
#'   or a [site_subjects()]. Nodes are missing where they are `NA` or, if the
#'   columns have names, absent. `NULL` takes the rows of `site`. Columns of
#'   text that are not nodes are ignored, unless they name several sites.
#' @param type A string. `"reconstruct"` predicts every value; `"fill"` keeps
#'   the observed values and predicts only the missing ones.
#' @param site A string: the name of the fit's site that the rows belong to.
#'   `NULL` means the target.
#' @param ... Not used.
#' @return A numeric matrix with the fit's nodes as columns, in the fit's order;
#'   for a [site_subjects()], a site of such matrices.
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
#' @importFrom stats predict
#' @export
predict.mswdro_fit <- function(object, newdata = NULL, type = "reconstruct",
                               site = NULL, ...) {
  object <- as_fit(object)
  check_dots_empty(...)
  check_choice(type, c("reconstruct", "fill"))
  units <- site_units(object, site)
  newdata <- newdata %||% site_with_rows(object, site)$rows
  predict_rows <- function(x) {
    x <- new_rows(object, x)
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

# The `mean` and `scale` that turn a site's rows into what the graph models.
site_units <- function(fit, site) {
  if (is.null(fit$sites)) {
    if (!is.null(site)) abort("This fit has no sites for {.arg site} to name.")
    return(list(mean = 0, scale = 1))
  }
  if (!is.null(site)) check_choice(site, names(fit$sites))
  sites <- fit$sites[site %||% fit$target %||% TRUE]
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
      values <- unlist(lapply(among, function(site) site$rows[, j]))
      if (length(unique(stats::na.omit(values))) > 1) {
        return(unname(values))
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

new_rows <- function(fit, x) {
  if (identical(fit$family, "rank")) {
    x <- with_ranked_factors(x, orders = fit_orders(fit))
  }
  rows_for_nodes(without_labels(x, fit), fit$nodes)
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

reconstruct <- function(fit, x, units) {
  scores <- by_margins(x, units, normal_scores)
  predicted <- model_predict(fit, t((t(scores) - units$mean) / units$scale))
  x[] <- from_working_units(predicted, units)
  x
}
