#' A fit's own rows: fitted values, residuals and weights
#'
#' A fitted value is a node's prediction from the other nodes of its row, as in
#' [predict()][predict.mswdro_fit]. Rows come in the order in which they were
#' given, without any that `na.action` left out. A fit to a covariance, and a
#' site given by [site_summary()], have no rows.
#'
#' A fitted value also uses any covariates, earlier rows and hidden factors. So
#' these residuals are smaller than the innovations of a series, which are the
#' rows less `predict(fit, type = "forecast")`. Under `family = "ordinal"`,
#' fitted values are the expected codes.
#'
#' @param fit,object A fit, of class [mswdro_fit].
#' @param site A string: the name of one of the fit's sites. `NULL` means the
#'   target.
#' @param ... Not used.
#' @return
#' * `fitted()` and `residuals()`: numeric matrices with a column for each node,
#'   in the units of the data. A missing cell has a fitted value, and no
#'   residual.
#' * `nobs()`: a number, the rows that [logLik()][heldout_loss] counts: the
#'   target's, or all sources' for a fit without a target. With `lags`, only
#'   those count that have all their earlier rows.
#' * `row_weights()`: a data frame with a line for each row of each site that
#'   has rows: its `site` (character), its `row` number within that site as
#'   given (integer), its `subject` (character) if any site has subjects, and
#'   its `weight`. Under `family = "student"`, an outlying row's weight is near
#'   zero; under the other families, every weight is one.
#' @family uses of a fit
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 6, n_target = 40)
#' sim$target[7, ] <- 10 * sim$target[7, ]
#' fit <- mswdro(sim$sources, sim$target, family = "student")
#' head(residuals(fit), 3)
#' nobs(fit)
#' rows <- row_weights(fit)
#' head(rows[order(rows$weight), ], 3)
#' @export
row_weights <- function(fit) {
  fit <- as_fit(fit)
  sites <- lapply(fit$sites, observed_site)
  sites <- Filter(function(site) !is.null(site$rows), sites)
  if (length(sites) == 0) {
    abort("This fit was made from covariances or summaries, so it holds no rows
           to list. Fit it to rows with {.fn mswdro}.")
  }
  table <- do.call(rbind, lapply(unname(sites), row_table))
  if (all(is.na(table$subject))) table$subject <- NULL
  table
}

row_table <- function(site) {
  table <- data.frame(
    site = site$name, row = given_rows(site),
    subject = as.character(site$subject %||% NA),
    weight = as.numeric(site$row_weights %||% 1)
  )
  `rownames<-`(table[order(table$row), ], NULL)
}

#' @rdname row_weights
#' @importFrom stats fitted
#' @export
fitted.mswdro_fit <- function(object, site = NULL, ...) {
  object <- as_fit(object)
  check_dots_empty(...)
  own <- site_with_rows(object, site)
  if (!is.null(object$layers)) {
    return(predict(object, site = site))
  }
  reconstruct(object, ordered_rows(own), site_units(object, site))
}

#' @rdname row_weights
#' @importFrom stats residuals
#' @export
residuals.mswdro_fit <- function(object, site = NULL, ...) {
  object <- as_fit(object)
  check_dots_empty(...)
  ordered_rows(site_with_rows(object, site)) - fitted(object, site)
}

#' @rdname row_weights
#' @importFrom stats nobs
#' @export
nobs.mswdro_fit <- function(object, ...) {
  object <- as_fit(object)
  if (is.null(object$sites)) {
    abort(c(
      "This fit to a covariance does not know its number of rows.",
      i = "Fit {.code mswdro(NULL, site_summary(covariance = , n = ))}."
    ))
  }
  sum(vapply(shown_sites(object), `[[`, 1, "n"))
}

ordered_rows <- function(site) {
  site$rows[order(given_rows(site)), , drop = FALSE]
}

# The site that `name` or else the target stands for, as it was observed, if
# the fit has its rows.
site_with_rows <- function(fit, name) {
  cure <- "Give rows in the {.arg newdata} of {.fn predict} or {.fn augment}."
  if (is.null(fit$sites)) {
    abort(c("This fit to a covariance holds no rows.", i = cure))
  }
  name <- name %||% fit$target %||% abort(c(
    "This fit has no rows of a target.",
    i = "Name one of {.val {names(fit$sites)}} in {.arg site}.", i = cure
  ))
  check_choice(name, names(fit$sites), "site")
  if (is.null(fit$sites[[name]]$rows)) {
    abort(c("{site_place(name)} is a summary, which holds no rows.", i = cure))
  }
  observed_site(fit$sites[[name]])
}
