# Cutting a real target into what a method learns from and what is held out.

# Returns the `sources`, the `target` as subjects or a matrix, and its `place`
# in messages.
splittable_sites <- function(sources, target, site = NULL, subject = NULL) {
  if (is.null(target)) abort("{.arg target} must be a site, not NULL.")
  inputs <- arrange_inputs(sources, target, site, subject)
  target <- target_site(inputs)
  place <- site_place(inputs$target)
  if (inherits(target, "mswdro_summary")) {
    abort("{place} is a summary, but only rows can be held out.")
  }
  rows <- as_numeric_matrix(stacked_rows(target), place)
  check_not_square(rows, place)
  check_complete(rows, place)
  check_observations(rows, place)
  check_not_a_source(target, source_sites(inputs))
  if (!inherits(target, "mswdro_subjects")) target <- rows
  list(sources = source_sites(inputs), target = target, place = place)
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

# A random split, as an instance of a comparison.
hold_out_target <- function(instance, arguments) {
  target <- arguments[["target"]] %||% instance[["target"]]
  if (is.null(target)) {
    abort("Real sites need a {.field target}, in {.arg data} or
           {.arg settings}.")
  }
  of_target <- c("target", "test", "laplacian", "precision")
  if (!is.null(arguments[["target"]]) && any(of_target %in% names(instance))) {
    abort("With a {.field target} in {.arg settings}, {.arg data} must hold only
           {.field sources}, with every site in it.")
  }
  data <- splittable_sites(instance[["sources"]], target)
  site <- as_site(data$target, data$place)
  if (site$n < 4) {
    abort("{data$place} needs at least 4 rows, so that some can be held out.")
  }
  n_target <- arguments[["n_target"]] %||% (site$n %/% 2)
  check_number(n_target, min = 2, max = site$n - 2, whole = TRUE)
  kept <- sort(episode_rows(site, n_target))
  part <- function(i) {
    rows <- take_units(site$rows, i)
    if (is.null(site$subject)) rows else site_subjects(rows, site$subject[i])
  }
  list(
    sources = data$sources, target = part(kept),
    test = instance[["test"]] %||% part(-kept),
    laplacian = instance[["laplacian"]], precision = instance[["precision"]]
  )
}

# The sites of a study, with the `count` of the target's `unit`s.
study_sites <- function(sources, target, site = NULL, subject = NULL) {
  data <- splittable_sites(sources, target, site, subject)
  by_subject <- !is.matrix(data$target) && length(data$target) > 1
  target <- if (by_subject) data$target else stacked_rows(data$target)
  list(
    sources = if (length(data$sources) > 0) data$sources, target = target,
    unit = if (by_subject) "subjects" else "rows", count = NROW(target)
  )
}

# Each fold's `number`, its `test` units and the `rest`.
study_folds <- function(data, folds) {
  if (length(folds) == 1) {
    check_number(folds, min = 2, whole = TRUE)
    folds <- even_runs(data$count, folds)
  }
  if (!is.atomic(folds) || length(folds) != data$count || anyNA(folds) ||
        length(unique(folds)) < 2) {
    abort("{.arg folds} must be one number, or a label for each of the target's
           {data$count} {data$unit} that makes at least 2 folds.")
  }
  folds <- as.integer(factor(folds))
  lapply(seq_len(max(folds)), function(k) {
    list(number = k, test = which(folds == k), rest = which(folds != k))
  })
}
