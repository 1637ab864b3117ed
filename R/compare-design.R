# Where a comparison's instances come from.

# For each setting: its `number`, its `arguments`, the number of `trials`,
# either their `instances` or the `data` to draw them from, and whether they
# have a `truth`.
comparison_design <- function(data, settings, trials) {
  arguments <- setting_arguments(settings)
  shared <- list(data = data, trials = trials %||% 20)
  if (is.function(data)) {
    known <- names(formals(data))
    if ("..." %in% known) known <- names(settings)
  } else if (is_instance(data)) {
    known <- c("n_target", "target")
  } else if (is_plain_list(data) && length(data) > 0 &&
               all(vapply(data, is_instance, logical(1)))) {
    known <- NULL
    shared <- list(instances = data, trials = trials %||% length(data))
    check_number(shared$trials, max = length(data), arg = "trials")
  } else {
    abort(c(
      "{.arg data} must be a function, an instance or a list of instances.",
      i = "For real sites, give {.code list(sources = , target = )}."
    ))
  }
  for (name in setdiff(names(settings), known)) {
    abort(c(
      "{.arg settings} has a column {.val {name}}, which {.arg data} does not
       take.",
      i = if (length(known) > 0) "It takes {.val {known}}."
    ))
  }
  lapply(seq_along(arguments), function(i) {
    setting <- c(shared, list(number = i, arguments = arguments[[i]]))
    # One draw of each setting stops at unusable data before any long work.
    first <- setting$instances[[1]] %||% with_fixed_seed(draw_instance(setting))
    c(setting, truth = !is.null(instance_truth(first)))
  })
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

draw_instance <- function(setting) {
  if (!is.function(setting$data)) {
    return(hold_out_target(setting$data, setting$arguments))
  }
  instance <- do.call(setting$data, setting$arguments)
  if (!is_instance(instance)) {
    abort("The function in {.arg data} must return a list with {.field sources}
           and {.field target}, not {describe(instance)}.")
  }
  instance
}
