#' R's model generics on a joint fit
#'
#' Each is applied to every site's fit.
#'
#' @param x,object A joint fit, from [mswdro_joint()] or [mswdro_windows()].
#' @param ... Arguments of the method for one fit.
#' @param data The data frame that the fit was made from, with its column of the
#'   sites' labels; or `NULL`. `augment()` then adds its columns to that table.
#' @return `tidy()`, `glance()` and `augment()` give the sites' data frames one
#'   below the other, after a character column `site`. `fitted()` and
#'   `residuals()` give a named list of numeric matrices, and `nobs()` a number:
#'   all sites' rows. `update()` is refused.
#' @seealso [tidy()][tidy.mswdro_fit] and [fitted()][row_weights] of one fit.
#' @family ways to read a fit
#' @examples
#' set.seed(1)
#' joint <- mswdro_joint(iris, "Species", sweeps = 200)
#' glance(joint)
#' @export
tidy.mswdro_joint <- function(x, ...) stack_sites(x, tidy, ...)

#' @rdname tidy.mswdro_joint
#' @export
glance.mswdro_joint <- function(x, ...) stack_sites(x, glance, ...)

#' @rdname tidy.mswdro_joint
#' @export
augment.mswdro_joint <- function(x, ..., data = NULL) {
  if (is.null(data) || "newdata" %in% ...names()) {
    return(stack_sites(x, augment, ...))
  }
  check_dots_empty(...)
  parts <- Map(fitted_in_data, names(x), as.list(x), list(data))
  for (name in names(x)[lengths(parts) == 0]) {
    abort(c(
      "{.arg data} has no column that labels the rows of {.val {name}}.",
      i = "Give the table that the fit was made from, or leave {.arg data} out."
    ))
  }
  join_fitted(data, parts)
}

#' @rdname tidy.mswdro_joint
#' @export
fitted.mswdro_joint <- function(object, ...) lapply(object, fitted, ...)

#' @rdname tidy.mswdro_joint
#' @export
residuals.mswdro_joint <- function(object, ...) lapply(object, residuals, ...)

#' @rdname tidy.mswdro_joint
#' @export
nobs.mswdro_joint <- function(object, ...) sum(vapply(object, nobs, 1))

#' @rdname tidy.mswdro_joint
#' @export
update.mswdro_joint <- function(object, ...) {
  abort("A joint fit does not hold the arguments that would repeat it. Call
         {.fn mswdro_joint} or {.fn mswdro_windows} again.")
}

#' @export
lag_effects.mswdro_joint <- function(fit, lag = 1) { # nolint
  lapply(fit, lag_effects, lag)
}

#' @export
factor_loadings.mswdro_joint <- function(fit) { # nolint
  lapply(fit, factor_loadings)
}
