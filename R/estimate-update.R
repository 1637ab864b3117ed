#' Fit again, with other arguments or other data
#'
#' Repeats a fit from the sites and arguments that it holds, so it needs nothing
#' from the session that made the fit. What was chosen from the data is chosen
#' again; what was given stays, unless it is changed here or set to `NULL`.
#'
#' @section New data:
#' * New `sources` replace the old ones. The target stays, unless they hold a
#'   site of its name.
#' * A new `target`, or `NULL`, replaces the old one. The name of a source makes
#'   that site the target, and the old target a source.
#' * `site`, `subject` and `data` describe the new data, as in [mswdro()].
#'   A dense fit from a formula applies it to new `data`.
#' * Times, days and covariates are read from new data as they were from the
#'   old. Where the covariates came as tables, give those of the new sites in
#'   `covariates`. Given `clusters` lose the sites that are gone.
#' * A formula without `data`, such as `~ . - a`, picks among the fit's nodes.
#'
#' A time, day or covariate that is set to `NULL` does not become a node.
#' A fit does not hold the rows that `na.omit` left out. Unnamed `weights`
#' follow the order of [weights()][laplacian], with the target last.
#'
#' @section What can change:
#' * A fit from [mswdro()] takes new data, and any of its arguments.
#' * A fit from [select_edges()] takes its arguments, and repeats the selection.
#'   New data or arguments of [mswdro()] repeat it on the changed sites, with
#'   the fit's model, family, mask, centring, scaling, lags, covariates, factors
#'   and clusters. The selection rests on no penalty, so nothing is tuned: with
#'   new data and a target, the [weights()][laplacian] follow the sites' rows.
#' * A fit from [wdro_laplacian()] or [wdro_precision()] takes their arguments,
#'   `sigma` included.
#' * The fit of a network or a baseline takes new data and `na.action`, and a
#'   network's also `mask` and `threads`. Neither is tuned or trained again.
#'
#' A joint fit and its sites are not repeated, apart from a site's selection of
#' edges: call [mswdro_joint()] again.
#'
#' @param object A fit, of class [mswdro_fit].
#' @param ... The arguments to change, by their full names. A formula needs no
#'   name.
#' @return A fit, of class [mswdro_fit], of the same kind.
#' @family uses of a fit
#' @examples
#' fit <- mswdro(~ . | Species, "setosa", data = iris, model = "signed")
#' update(fit, rho = 0.2)
#' update(fit, target = "virginica")
#' update(fit, ~ . - Sepal.Width)
#' @importFrom stats update
#' @export
update.mswdro_fit <- function(object, ...) {
  object <- as_fit(object)
  changes <- list(...)
  labels <- rlang::names2(changes)
  labels[labels == "" & vapply(changes, inherits, TRUE, "formula")] <- "sources"
  if (any(labels == "") || anyDuplicated(labels)) {
    abort("Each change needs its own name, as in {.code update(fit, rho = 0.1)}
           or {.code update(fit, target = rows)}.")
  }
  fit_again(object, stats::setNames(changes, labels))
}

# The fit, after a named list of `changes` to its call.
fit_again <- function(fit, changes) UseMethod("fit_again")

#' @export
fit_again.mswdro_fit <- function(fit, changes) {
  abort("This {fit$method} fit cannot be repeated from what it holds. Call the
         function that made it again.")
}

#' @export
fit_again.mswdro_fused <- function(fit, changes) {
  arguments <- fit$arguments
  # Weights given by position followed an order that the fit has not kept.
  if (length(arguments$weights) == length(fit$sites)) {
    arguments$weights <- fit$weights
  } else if (!is.null(arguments$weights) && is.null(names(arguments$weights))) {
    names(arguments$weights) <- names(source_sites(fit))
  }
  call <- fit$details$formula_call
  if ("sources" %in% names(changes)) {
    return(mswdro_again(fit, arguments, changes))
  }
  if ("data" %in% names(changes)) {
    changes <- c(changes, call[setdiff(names(call), names(changes))])
  }
  updated <- mswdro_again(fit, arguments, changes)
  updated$details$formula_call <- call
  updated
}

#' @export
fit_again.mswdro_single <- function(fit, changes) {
  known <- c("sigma", "start", "epsilon", "rho", "mask")
  check_changes(fit, changes, c(known, names(formals(solver_settings))))
  arguments <- fit$arguments
  arguments[names(changes)] <- changes
  fit_covariance(
    fit, changes[["sigma"]] %||% fit$covariance, changes[["start"]],
    arguments[!names(arguments) %in% c("sigma", "start")]
  )
}

mswdro_again <- function(fit, arguments, changes) {
  check_changes(fit, changes, names(formals(mswdro)))
  # These two set the same penalty.
  if (!is.null(changes[["radius"]])) arguments$epsilon <- NULL
  if (!is.null(changes[["epsilon"]])) arguments$radius <- NULL
  updated <- call_again(mswdro, fit, arguments, changes)
  if (!is.null(changes[["data"]])) {
    updated$details$formula_call <- formula_call(
      changes[["sources"]], changes[["site"]], changes[["subject"]]
    )
  }
  updated
}

check_changes <- function(fit, changes, known, cure = NULL) {
  known <- setdiff(known, "...")
  unknown <- setdiff(names(changes), known)
  if (length(unknown) > 0) {
    abort(c(
      "{.fn update} cannot change {.arg {unknown}} in this {fit$method} fit.",
      i = "It takes {toString(known)}.", i = cure
    ))
  }
}

data_arguments <- c("sources", "target", "site", "subject", "data")

# Calls `estimator` on the fit's sites and its `arguments`, after `changes`.
call_again <- function(estimator, fit, arguments, changes) {
  arguments$na.action <- fit_policy(fit)
  settings <- changes[!names(changes) %in% data_arguments]
  arguments[names(settings)] <- settings
  inputs <- changed_inputs(fit, changes, arguments)
  if (!is.null(arguments$mask) && !"mask" %in% names(changes)) {
    nodes <- intersect(rownames(arguments$mask), inputs$nodes)
    if (length(nodes) > 0) arguments$mask <- arguments$mask[nodes, nodes]
  }
  if (!is.null(inputs$covariates)) arguments$covariates <- inputs$covariates
  if (!is.null(names(arguments$clusters)) && !"clusters" %in% names(changes)) {
    arguments$clusters <- remaining_clusters(arguments$clusters, inputs)
  }
  if (!is.null(arguments$weights) && !"weights" %in% names(changes)) {
    arguments$weights <- remaining_weights(arguments$weights, inputs, fit)
  }
  # Called by name, so that a traceback does not spell out the data.
  run <- function(...) estimator(inputs$sources, inputs$target, ...)
  updated <- do.call(run, arguments)
  updated
}

# Given weights lose the sites that are gone. A new target takes the old one's.
remaining_weights <- function(weights, inputs, fit) {
  sites <- names(inputs$sources)
  if (!is.null(inputs$target) && !is_site_label(inputs$target)) {
    sites <- make.unique(c(sites, "target"))
    names(weights)[names(weights) %in% fit$target] <- utils::tail(sites, 1)
  }
  weights[names(weights) %in% sites]
}

# Given clusters lose the sites that are gone. A new target is placed afresh.
remaining_clusters <- function(clusters, inputs) {
  kept <- names(clusters) %in% names(inputs$sources)
  if (any(kept)) clusters[kept]
}

# The `sources`, with any target among them, and the `target`'s name. `nodes`
# are those that a formula picked, and `covariates` has a table for each site if
# new ones came with new data.
changed_inputs <- function(fit, changes, arguments) {
  policy <- missing_policy(arguments$na.action)
  held <- lapply(fit$sites, site_as_given, fit)
  if (inherits(changes[["sources"]], "formula") && is.null(changes[["data"]])) {
    picked <- formula_inputs(
      changes$sources, changes$target, NULL, changes[["subject"]], held,
      arguments
    )
    held <- picked$sources
    nodes <- formula_columns(held[[1]], "The fit")
    changes$sources <- NULL
    if (!is.null(picked$target)) changes$target <- picked$target
  } else {
    nodes <- NULL
  }
  target <- if ("target" %in% names(changes)) changes$target else fit$target
  named <- is_site_label(target)
  kept <- if ("sources" %in% names(changes)) fit$target else names(held)
  if (!named) kept <- setdiff(kept, fit$target)
  options <- arguments[intersect(c(side_arguments, "family"), names(arguments))]
  options$na.action <- policy
  options$open_family <- is_family_open(arguments)
  if (length(kept) > 0) options$orders <- fit_orders(fit)
  new <- new_inputs(changes, if (!named) target, options)
  kept <- setdiff(kept, names(new$sources))
  lapply(fit$sites[kept], check_rows_held, fit, policy)
  list(
    sources = c(new$sources, held[kept]),
    target = if (named) target else new$target, nodes = nodes,
    covariates = if (length(new) > 0 && is_tabled(options$covariates)) {
      all_tables(options$covariates, new, held[kept], fit)
    }
  )
}

# A table of covariates for each site. Those that are `held` keep their own,
# unless the `given` list names them.
all_tables <- function(given, new, held, fit) {
  tables <- function(sites, names) {
    lapply(sites, function(x) with_columns(sides_of(x), names))
  }
  kept <- tables(held, fit_rules(fit)$design$variables)
  named <- if (!is_table(given)) intersect(names(held), names(given))
  kept[named] <- as.list(given)[named]
  labels <- make.unique(c(names(new$sources), names(held), "target"))
  separate <- tables(Filter(length, new["target"]), new$covariates)
  added <- c(tables(new$sources, new$covariates), kept, separate)
  stats::setNames(added, labels[seq_along(added)])
}

# The new `sources` as a named list of sites, and the new `target` as one.
new_inputs <- function(changes, target, options) {
  if (is.null(changes[["sources"]] %||% changes[["data"]] %||% target)) {
    for (name in names(Filter(length, changes[c("site", "subject")]))) {
      abort("{.arg {name}} names a column of new {.arg sources} or of a new
             {.arg target}, but there are none.")
    }
    return(list())
  }
  changes[names(options)] <- options
  arranged <- given_sites(changes[["sources"]] %||% list(), target, changes)
  arranged$sites <- lapply(arranged$sites, function(x) {
    if (inherits(x, "mswdro_summary")) {
      return(x)
    }
    structure(x, orders = arranged$orders, rules = arranged$rules)
  })
  list(
    sources = source_sites(arranged), target = target_site(arranged),
    covariates = arranged$rules$covariates
  )
}

check_rows_held <- function(site, fit, policy) {
  site <- observed_site(site)
  changed <- fit_policy(fit) == "omit" && policy != "omit"
  if (changed && length(site$omitted) > 0) {
    abort(c(
      "{site_place(site$name)} lost {length(site$omitted)} incomplete row{?s} to
       {.code na.omit}, which the fit does not hold.",
      i = "Give the data again, in {.arg sources} and {.arg target}."
    ))
  }
}
