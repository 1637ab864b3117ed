#' The fit object
#'
#' Every estimator returns a list of class `mswdro_fit`. It holds no external
#' pointer, so [saveRDS()] and parallel workers take it as it is. It keeps the
#' sites' rows for resampling: to share a fit without them, fit to
#' [site_summary()] objects.
#'
#' Read it with [laplacian()], [edge_table()], [summary()][summary.mswdro_fit],
#' [heldout_loss()] and [plot()][autoplot.mswdro_fit].
#'
#' @section Elements:
#' Those that do not apply to a method are `NULL`.
#' \describe{
#'   \item{`format`}{An integer: the version of this layout.}
#'   \item{`method`}{A string.}
#'   \item{`nodes`}{A character vector.}
#'   \item{`laplacian`}{A numeric matrix.}
#'   \item{`probability`}{A numeric matrix of edge probabilities.}
#'   \item{`covariance`}{A numeric matrix: what the Laplacian was fitted to.}
#'   \item{`sites`}{A named list, the target last. Each site has `name`, `n`,
#'     `n_effective`, `mean`, `scale`, `covariance`, `rows`, `subject`, and the
#'     numbers of any `omitted` rows.}
#'   \item{`target`}{A string: the target's name in `sites`.}
#'   \item{`weights`, `epsilon`, `rho`, `fusion`, `mask`, `center`,
#'     `standardize`}{The parameters, given or chosen.}
#'   \item{`tuning`}{A list: the `rule`, the number of `folds`, the `parameters`
#'     that were chosen, and a data frame of `trials` with their losses. The
#'     chosen loss is a minimum over trials, and so a little optimistic.}
#'   \item{`convergence`}{A list: `converged`, `iterations`, `kkt`, `objective`,
#'     `solver`, and the ADMM's `trace` as a data frame.}
#'   \item{`details`}{A list of what is particular to the method.}
#' }
#' @name mswdro_fit
NULL

fit_format <- 1L

# `laplacian` has the node names. `data` comes from collect_sites(), or is
# another fit to the same sites.
new_fit <- function(laplacian, method, data = NULL, covariance = NULL,
                    probability = NULL, weights = NULL, epsilon = NULL,
                    rho = NULL, fusion = NULL, mask = NULL, tuning = NULL,
                    convergence = NULL, details = list()) {
  structure(
    list(
      format = fit_format, method = method, nodes = colnames(laplacian),
      laplacian = laplacian, probability = probability, covariance = covariance,
      sites = data$sites, target = data$target, weights = weights,
      epsilon = epsilon, rho = rho, fusion = fusion, mask = mask,
      center = data$center %||% TRUE, standardize = data$standardize %||% FALSE,
      tuning = tuning, convergence = convergence, details = details
    ),
    class = "mswdro_fit"
  )
}

check_fit <- function(fit, arg = deparse1(substitute(fit))) {
  if (!inherits(fit, "mswdro_fit")) {
    abort("{.arg {arg}} must be a fit, as from {.fn mswdro}, not
           {describe(fit)}.")
  }
  check_format(fit$format, fit_format, arg)
}

# A fit's Laplacian, or a user's matrix once it is known to be one.
as_laplacian <- function(x, place) {
  if (inherits(x, "mswdro_fit")) {
    return(laplacian(x))
  }
  x <- as_square_matrix(x, place)
  slack <- 1e-8 * max(abs(x))
  faults <- list(
    "is not symmetric" = rowSums(abs(x - t(x)) > slack) > 0,
    "has a positive entry off the diagonal" =
      rowSums(x > slack & row(x) != col(x)) > 0,
    "does not sum to zero" = abs(rowSums(x)) > 100 * slack
  )
  for (fault in names(Filter(any, faults))) {
    abort(c(
      "{place} is not a Laplacian: row
       {.val {column_labels(x)[faults[[fault]]][1]}} {fault}.",
      i = "For edge weights {.var w}, use {.code diag(rowSums(w)) - w}."
    ))
  }
  x
}
