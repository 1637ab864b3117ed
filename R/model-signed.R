# The signed model: any positive definite precision matrix. Its working units
# are each site's standard deviations.

# A fit's precision matrix, or a user's once it is known to be one.
as_precision <- function(x, place) {
  if (inherits(x, "mswdro_fit")) {
    return(x[["precision"]] %||% x[["laplacian"]])
  }
  x <- as_square_matrix(x, place)
  scales <- sqrt(abs(tcrossprod(diag(x))))
  # Iterative solvers, such as glasso(), are only nearly symmetric.
  symmetric <- all(abs(x - t(x)) <= 0.01 * scales)
  if (is_balanced(x) || !symmetric) {
    return(as_laplacian(x, place))
  }
  x <- (x + t(x)) / 2
  if (is.null(cpp_invert(x))) {
    abort(c(
      "{place} is not a Laplacian, whose rows sum to zero, nor a precision
       matrix, which is positive definite.",
      i = "For edge weights {.var w}, use {.code diag(rowSums(w)) - w}."
    ))
  }
  x
}

is_balanced <- function(x) max(abs(rowSums(x))) <= 1e-6 * max(abs(x))

# The model that a checked precision matrix belongs to.
model_of <- function(precision) {
  as_model(if (is_balanced(precision)) "laplacian" else "signed")
}

# Zero on the diagonal, and for a node without precision.
partials_of <- function(precision) {
  scale <- 1 / sqrt(diag(precision))
  scale[!is.finite(scale)] <- 0
  partials <- 0 - precision * tcrossprod(scale)
  diag(partials) <- 0
  partials
}

abort_no_optimum <- function(node, place, variance) {
  abort(c(
    if (variance > 0) {
      "{place} is singular: other columns determine {.val {node}}, so its
       precision is unbounded and no optimum exists."
    } else {
      "{place} has no variance in column {.val {node}}, so its precision is
       unbounded and no optimum exists."
    },
    i = if (variance > 0) "Set {.arg rho} or {.arg epsilon} above zero.",
    i = if (variance <= 0) "Drop that column, or set {.arg epsilon} above zero."
  ), class = "mswdro_unbounded_error")
}

# nolint start: object_name_linter, object_length_linter.

#' @export
on_contrasts.mswdro_signed <- function(model) FALSE

# A barycenter of correlation matrices is narrower than they are.
#' @export
model_fused.mswdro_signed <- function(model, covariance) {
  covariance / tcrossprod(sqrt(diag(covariance)))
}

#' @export
model_solve.mswdro_signed <- function(model, sigma, epsilon, rho, mask, start,
                                      settings, place) {
  if (settings$solver == "admm") {
    abort(c(
      "The ADMM solves only the Laplacian model.",
      i = "Leave {.arg solver} out, or use {.code model = \"laplacian\"}."
    ), class = "mswdro_model_error")
  }
  unit <- max(mean(diag(sigma)) + epsilon, .Machine$double.xmin)
  if (!is.null(start) && !is.null(mask)) start[!mask & !diag(ncol(mask))] <- 0
  result <- cpp_solve_signed(
    divided(sigma, unit), epsilon / unit, rho / unit, mask,
    if (!is.null(start)) start * unit, settings, core_control(1)
  )
  node <- result$unbounded
  if (!is.null(node)) {
    abort_no_optimum(column_labels(sigma)[node], place, sigma[node, node])
  }
  convergence <- c(result$status, solver = settings$solver)
  convergence$objective <- convergence$objective + ncol(sigma) * log(unit)
  warn_unconverged(convergence, settings)
  list(
    precision = with_nodes(divided(result$precision, unit), colnames(sigma)),
    convergence = convergence
  )
}

#' @export
model_elements.mswdro_signed <- function(model, precision, data) {
  scale <- data[["scale"]]
  list(
    precision = divided(precision, scale_products(data)), scale = scale,
    level = data[["level"]]
  )
}

#' @export
model_matrix.mswdro_signed <- function(model, x, place) as_precision(x, place)

#' @export
model_weights.mswdro_signed <- function(model, precision) partials_of(precision)

#' @export
working_precision.mswdro_signed <- function(fit) {
  fit$precision * scale_products(fit)
}

# Rows that have lost their level have a density only across its direction.
#' @export
model_density.mswdro_signed <- function(fit) {
  precision <- working_precision(fit)
  density <- list(
    precision = precision, rank = ncol(precision),
    log_det = cpp_invert(precision)$log_det - log_scale(fit)
  )
  if (!is.null(fit$level)) {
    pull <- drop(precision %*% fit$level)
    along <- sum(pull * fit$level)
    density$precision <- precision - tcrossprod(pull) / along
    density$rank <- density$rank - 1
    density$log_det <- density$log_det -
      log(along / sum((fit$level * (fit$scale %||% 1))^2))
  }
  density
}

# In units in which the level is the same at every node, as a Laplacian's is.
#' @export
model_predict.mswdro_signed <- function(fit, rows) {
  unit <- rep_len(fit$level %||% 1, ncol(rows))
  balanced <- !is.null(fit$level) && all(unit > 0)
  unit[unit == 0] <- 1
  precision <- model_density(fit)$precision * tcrossprod(unit)
  # A trace of a prior on the level, for rows in which no node shows it.
  if (!balanced) diag(precision) <- diag(precision) * (1 + 1e-12)
  predicted <- cpp_reconstruct(
    precision, balanced, node_components(precision), t(t(rows) / unit),
    core_control(1)
  )
  t(t(predicted) * unit)
}

#' @export
model_draw.mswdro_signed <- function(fit, count) {
  x <- draw_gaussian(working_precision(fit), count)
  if (!is.null(fit$level)) x[] <- x %*% closing_map(fit$level)
  x
}

# nolint end
