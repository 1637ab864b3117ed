# What the study functions share: the sites, the methods, and one timed fit.

# Returns the `sources` as given, the `target` as subjects or a matrix, and the
# `count` of its `unit`s, which are "subjects" or "rows".
study_sites <- function(sources, target, site, subject) {
  if (is.null(target)) abort("{.arg target} must be a site, not NULL.")
  inputs <- arrange_inputs(sources, target, site, subject)
  target <- target_site(inputs)
  place <- site_place(inputs$target)
  if (inherits(target, "mswdro_summary")) {
    abort("{place} is a summary, but a study needs the target's rows.")
  }
  by_subject <- inherits(target, "mswdro_subjects") && length(target) > 1
  rows <- as_numeric_matrix(stacked_rows(target), place)
  check_complete(rows, place)
  check_observations(rows, place)
  sources <- source_sites(inputs)
  check_not_a_source(target, sources)
  list(
    sources = if (length(sources) > 0) sources,
    target = if (by_subject) target else rows,
    unit = if (by_subject) "subjects" else "rows",
    count = if (by_subject) length(target) else nrow(rows)
  )
}

# Held-out rows would reach the graph through that source.
check_not_a_source <- function(target, sources) {
  parts <- function(x) if (inherits(x, "mswdro_subjects")) x else list(x)
  for (name in names(sources)) {
    own <- unclass(parts(sources[[name]]))
    shared <- function(part) any(vapply(own, identical, logical(1), part))
    if (any(vapply(unclass(parts(target)), shared, logical(1)))) {
      abort(c(
        "The target's rows are also in the source {.val {name}}.",
        i = "Give the target by its name: {.code target = \"{name}\"}."
      ))
    }
  }
}

check_complete <- function(rows, place) {
  check_finite(rows, place)
  if (anyNA(rows)) {
    abort_at_cell(
      rows, is.na(rows), place, "a missing value", "Drop incomplete rows first."
    )
  }
}

stacked_rows <- function(x) {
  if (inherits(x, "mswdro_subjects")) as.matrix(x) else x
}

take_units <- function(target, units) {
  if (is.matrix(target)) target[units, , drop = FALSE] else target[units]
}

# A named list of functions of the sources and the target.
study_functions <- function(methods) {
  listed <- if (is.list(methods) && !is.object(methods)) methods
  unnamed <- rlang::names2(listed) == "" & vapply(listed, is.function, TRUE)
  if (any(unnamed)) {
    abort(c(
      "Element {which(unnamed)[1]} of {.arg methods} has no name.",
      i = "Give a named list of functions, such as {.code list(ours = mswdro)}."
    ))
  }
  scaling <- list(center = TRUE, standardize = FALSE)
  lapply(as_compared_methods(methods), function(method) {
    if (is.function(method)) {
      return(method)
    }
    function(sources, target) {
      fit_compared(method, list(sources = sources, target = target), scaling)
    }
  })
}

# Runs every method on every split, a list with the `train` units, a `label` and
# the `columns` that describe it. `assess(fit, units, split)` gives a number.
run_splits <- function(methods, data, splits, assess, label) {
  tasks <- expand.grid(method = seq_along(methods), split = seq_along(splits))
  results <- repeat_tasks(seq_len(nrow(tasks)), function(i) {
    split <- splits[[tasks$split[i]]]
    name <- names(methods)[tasks$method[i]]
    train <- take_units(data$target, split$train)
    start <- proc.time()[["elapsed"]]
    fit <- fit_method(methods[[name]], name, data$sources, train, split$label)
    seconds <- proc.time()[["elapsed"]] - start
    data.frame(
      method = name, split$columns,
      value = assess(fit, training_units(fit, stacked_rows(train)), split),
      seconds = seconds, converged = fit$convergence$converged %||% NA
    )
  }, label, methods)
  do.call(rbind, results[order(tasks$method)])
}

fit_method <- function(method, name, sources, train, label) {
  fit <- withCallingHandlers(method(sources, train), error = function(e) {
    abort("Method {.val {name}} failed on {label}.", parent = e)
  })
  if (!inherits(fit, "mswdro_fit")) {
    abort("Method {.val {name}} must return a fit, not {describe(fit)}.")
  }
  fit
}

# From the training rows and not from the fit's sites, which a method may have
# pooled or left out.
training_units <- function(fit, rows) {
  place <- "The target"
  rows <- rows[, match_nodes(rows, fit$nodes, place), drop = FALSE]
  list(
    mean = fit$center * colMeans(rows),
    scale = if (fit$standardize) sqrt(diag(rows_covariance(rows, TRUE))) else 1
  )
}

study_table <- function(table, class) {
  rownames(table) <- NULL
  class(table) <- c(class, "mswdro_study", "data.frame")
  table
}
