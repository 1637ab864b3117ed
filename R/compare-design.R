# Where a comparison's instances come from. A design has the `count` of
# settings, the `trials` of each, their `arguments`, and one of `draw`, a
# function of those arguments; `instances`; or the real `sites`.

comparison_design <- function(data, settings, trials) {
  arguments <- setting_arguments(settings)
  design <- list(
    count = length(arguments), arguments = arguments, trials = trials %||% 20
  )
  if (is.function(data)) {
    if (!"..." %in% names(formals(data))) {
      check_setting_names(settings, names(formals(data)))
    }
    return(c(design, draw = data))
  }
  if (is_instance(data)) {
    check_setting_names(settings, c("n_target", "target"))
    return(c(design, list(sites = data)))
  }
  if (!is_plain_list(data) || length(data) == 0 ||
        !all(vapply(data, is_instance, logical(1)))) {
    abort(c(
      "{.arg data} must be a function, an instance or a list of instances.",
      i = "For real sites, give {.code list(sources = , target = )}."
    ))
  }
  check_setting_names(settings, character())
  design$trials <- trials %||% length(data)
  check_number(design$trials, max = length(data), arg = "trials")
  c(design, list(instances = data))
}

is_instance <- function(x) {
  is_plain_list(x) && any(c("sources", "target") %in% names(x))
}

setting_arguments <- function(settings) {
  if (is.null(settings)) {
    return(list(list()))
  }
  if (!is.data.frame(settings) || any(dim(settings) == 0)) {
    abort("{.arg settings} must be a data frame with a row per setting.")
  }
  for (name in intersect(names(settings), comparison_columns)) {
    abort("{.arg settings} has a column {.val {name}}, which the result needs
           for itself. Rename it.")
  }
  lapply(seq_len(nrow(settings)), function(i) {
    lapply(settings, function(column) {
      if (is.factor(column)) as.character(column[i]) else column[[i]]
    })
  })
}

check_setting_names <- function(settings, known) {
  for (name in setdiff(names(settings), known)) {
    abort(c(
      "{.arg settings} has a column {.val {name}}, which {.arg data} does not
       take.",
      i = if (length(known) > 0) "It takes {.val {known}}."
    ))
  }
}

draw_instance <- function(setting, design, trial = 1) {
  arguments <- design$arguments[[setting]]
  if (!is.null(design$instances)) {
    return(design$instances[[trial]])
  }
  if (!is.null(design$sites)) {
    return(hold_out_target(design$sites, arguments))
  }
  instance <- do.call(design$draw, arguments)
  if (!is_instance(instance)) {
    abort("The function in {.arg data} must return a list with {.field sources}
           and {.field target}, not {describe(instance)}.")
  }
  instance
}

hold_out_target <- function(instance, arguments) {
  inputs <- arrange_inputs(
    instance[["sources"]], arguments[["target"]] %||% instance[["target"]],
    NULL, NULL
  )
  if (is.null(inputs$target)) {
    abort("Real sites need a {.field target}, in {.arg data} or
           {.arg settings}.")
  }
  if (!is.null(arguments[["target"]]) &&
        any(c("target", "test", "laplacian") %in% names(instance))) {
    abort("With a {.field target} in {.arg settings}, {.arg data} must hold only
           {.field sources}, with every site in it.")
  }
  check_not_a_source(target_site(inputs), source_sites(inputs))
  place <- site_place(inputs$target)
  site <- as_site(inputs$sites[[inputs$target]], place)
  if (NROW(site$rows) < 4) {
    abort("{place} needs at least 4 rows, so that some can be held out.")
  }
  n_target <- arguments[["n_target"]] %||% (site$n %/% 2)
  check_number(n_target, min = 2, max = site$n - 2, whole = TRUE)
  kept <- sort(episode_rows(site, n_target))
  part <- function(i) {
    rows <- site$rows[i, , drop = FALSE]
    if (is.null(site$subject)) rows else site_subjects(rows, site$subject[i])
  }
  list(
    sources = source_sites(inputs), target = part(kept),
    test = instance[["test"]] %||% part(-kept),
    laplacian = instance[["laplacian"]]
  )
}
