# The Laplacian model: non-negative weights, on the differences between nodes.

# A fit's Laplacian, or a user's matrix once it is known to be one.
as_laplacian <- function(x, place) {
  if (inherits(x, "mswdro_fit")) {
    return(x[["laplacian"]] %||% abort(c(
      "{place} is a {x$model} fit, which has no Laplacian.",
      i = "Use {.fn precision}, {.fn partial_correlations} or {.fn adjacency};
           or fit with {.code model = \"laplacian\"}."
    ), class = "mswdro_model_error"))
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

laplacian_loss <- function(laplacian, covariance) {
  (sum(covariance * laplacian) - cpp_log_det(laplacian)) / ncol(laplacian)
}

# nolint start: object_name_linter, object_length_linter.

#' @export
on_contrasts.mswdro_laplacian <- function(model) TRUE

#' @export
model_sites.mswdro_laplacian <- function(model, data) {
  warn_unequal_scales(data)
  data
}

#' @export
model_target.mswdro_laplacian <- function(model, data) data

#' @export
model_fused.mswdro_laplacian <- function(model, covariance) covariance

#' @export
model_solve.mswdro_laplacian <- function(model, sigma, epsilon, rho, mask,
                                         start, settings, place) {
  solution <- solve_laplacian(sigma, epsilon, rho, mask, start, settings, place)
  list(precision = solution$laplacian, convergence = solution$convergence)
}

#' @export
model_elements.mswdro_laplacian <- function(model, precision, data) {
  list(laplacian = precision)
}

#' @export
model_matrix.mswdro_laplacian <- function(model, x, place) {
  as_laplacian(x, place)
}

#' @export
model_weights.mswdro_laplacian <- function(model, precision) {
  adjacency_of(precision)
}

#' @export
working_precision.mswdro_laplacian <- function(fit) fit$laplacian

#' @export
model_density.mswdro_laplacian <- function(fit) {
  list(
    precision = fit$laplacian, rank = length(fit$nodes) - 1,
    log_det = cpp_log_det(fit$laplacian)
  )
}

#' @export
model_predict.mswdro_laplacian <- function(fit, rows) {
  cpp_reconstruct(
    fit$laplacian, TRUE, node_components(fit$laplacian), rows, core_control(1)
  )
}

#' @export
model_draw.mswdro_laplacian <- function(fit, count) {
  x <- matrix(0, count, length(fit$nodes))
  for (part in split(seq_along(fit$nodes), node_components(fit$laplacian))) {
    if (length(part) > 1) {
      x[, part] <- draw_signals(fit$laplacian[part, part], count)
    }
  }
  x
}

# nolint end
