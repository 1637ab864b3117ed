# update() of a sparse fit.

#' @export
fit_again.mswdro_sparse <- function(fit, changes) { # nolint
  own <- setdiff(names(formals(select_edges)), "fit")
  if (is.null(fit$details$posterior)) {
    check_changes(fit, changes, union(own, names(formals(mswdro))))
  } else {
    check_changes(
      fit, changes, own,
      "It is one site of a joint fit: for the rest, use {.fn mswdro_joint}."
    )
  }
  arguments <- fit$arguments
  selecting <- names(changes) %in% own
  arguments[names(changes)[selecting]] <- changes[selecting]
  if (!all(selecting)) {
    fitting <- names(changes) %in% names(formals(mswdro))
    fit <- mswdro_again(fit, dense_arguments(fit), changes[fitting])
  }
  do.call(function(...) select_edges(fit, ...), arguments)
}

# Those arguments of mswdro() that bear on the selection. Site weights do so
# only without a target.
dense_arguments <- function(fit) {
  model <- if (isTRUE(fit$choice$automatic)) "auto" else fit$model
  fusion <- fit$fusion %||% "barycenter"
  weighted <- is.null(fit$target) && fusion != "pooled" &&
    length(unique(fit$weights)) > 1
  list(
    model = model, family = if (fit$family != default_family(model)) fit$family,
    mask = fit$mask, center = fit$center,
    standardize = fit$standardize && fit$family != "rank",
    fusion = fusion, weights = if (weighted) fit$weights
  )
}
