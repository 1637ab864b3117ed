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
    changes <- changes[names(changes) %in% names(formals(mswdro))]
    fit <- call_again(unsolved_fit, fit, dense_arguments(fit, changes), changes)
  }
  do.call(function(...) select_edges(fit, ...), arguments)
}

# Those arguments of mswdro() that bear on the selection. Site weights do so
# only without a target, but stay as long as the sites do.
dense_arguments <- function(fit, changes) {
  model <- if (isTRUE(fit$choice$automatic)) "auto" else fit$model
  follows <- "model" %in% names(changes) && fit$family == default_family(model)
  fusion <- fit$fusion %||% "barycenter"
  weighted <- if (is.null(fit$target)) {
    length(unique(fit$weights)) > 1
  } else {
    !any(names(changes) %in% data_arguments)
  }
  pooled <- "pooled" %in% c(fusion, changes[["fusion"]])
  c(fit_rules(fit)[side_arguments], list(
    model = model, family = if (!follows) fit$family,
    mask = fit$mask, center = fit$center,
    standardize = fit$standardize && !by_ranks(fit$family),
    fusion = fusion, weights = if (weighted && !pooled) fit$weights,
    hidden = fit$layers$asked %||% 0, clusters = fit$clusters$given
  ))
}

# mswdro() as far as select_edges() reads it: the sites and their fusion, with
# no graph and nothing tuned.
unsolved_fit <- function(sources, target, ...) {
  options <- formals(mswdro)
  options <- lapply(options[!names(options) %in% c("sources", "...")], eval)
  options[names(list(...))] <- list(...)
  options <- fit_options(options)
  check_tuning(options)
  withr::local_options(mswdro.threads = thread_count(options$threads))
  data <- modelled_sites(given_sites(sources, target, options), options)
  by_rows <- !is.null(data$target) && options$fusion != "pooled"
  options["weights"] <- list(
    weights_of_kept(options$weights, data) %||%
      if (by_rows) effective_rows(data$sites)
  )
  options$rho <- 1
  weights <- choose_parameters(data, options, 1)$weights
  fused <- fused_sites(data, data$model, weights, options$fusion)
  new_fit(
    with_nodes(diag(length(data$nodes)), data$nodes), "MS-WDRO", data,
    covariance = fused$covariance, weights = weights, fusion = options$fusion,
    mask = data$mask, kind = "fused", model = data$model
  )
}
