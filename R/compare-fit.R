# From what the user calls a method to a timed fit, for comparisons and studies.

own_method_labels <- c(
  mswdro = "MS-WDRO", select_edges = "Sparse MS-WDRO",
  mswdro_unrolled = "Unrolled MS-WDRO"
)

# A list named by the methods' labels. Unless `anonymous`, each function in a
# list needs a name.
as_methods <- function(methods, anonymous = TRUE) {
  if (is.function(methods) || is.object(methods)) {
    return(as_methods(list(methods)))
  }
  methods <- as.list(methods)
  if (length(methods) == 0) abort("{.arg methods} is empty.")
  unnamed <- rlang::names2(methods) == ""
  for (i in which(!anonymous & unnamed & vapply(methods, is.function, TRUE))) {
    abort(c(
      "Element {i} of {.arg methods} has no name.",
      i = "Give a named list of functions, such as {.code list(ours = mswdro)}."
    ))
  }
  labels <- mapply(method_label, methods, seq_along(methods))
  names(methods)[unnamed] <- labels[unnamed]
  stats::setNames(methods, list_labels(methods, "method"))
}

method_label <- function(method, position) {
  known <- c(own_method_labels, vapply(baseline_specs, `[[`, "", "label"))
  if (inherits(method, "mswdro_baseline")) method <- method$method
  if (inherits(method, "mswdro_network")) method <- "mswdro_unrolled"
  if (is.function(method)) {
    return(paste0("method", position))
  }
  if (!rlang::is_string(method) || !method %in% names(known)) {
    abort(c(
      "Element {position} of {.arg methods} must be a method's name, a trained
       baseline or network, or a function, not {describe(method)}.",
      i = "The names are {.val {names(known)}}."
    ))
  }
  known[[method]]
}

# The method's result as `fit`, and the elapsed and CPU `seconds` that it took.
# `scaling` is for the methods given by name.
fit_method <- function(method, sources, target,
                       scaling = list(center = TRUE, standardize = FALSE)) {
  if (inherits(method, "error")) stop(method)
  clock <- function() c(as.numeric(Sys.time()), sum(proc.time()[1:2]))
  started <- clock()
  fit <- if (is.function(method)) {
    method(sources, target)
  } else if (is.list(method)) {
    predict(method, sources, target)
  } else {
    switch(method,
      mswdro = scale_as(mswdro, scaling, sources, target),
      select_edges = select_edges(scale_as(mswdro, scaling, sources, target)),
      mswdro_unrolled = scale_as(mswdro_unrolled, scaling, sources, target),
      scale_as(fit_baseline, scaling, method, sources, target)
    )
  }
  list(fit = fit, seconds = clock() - started)
}

# A trained object, or the error of its training, which every trial records.
train_method <- function(method, corpus, scaling) {
  tryCatch(
    if (method == "mswdro_unrolled") {
      # Weights by position could not follow a change in the number of sources.
      scale_as(train_unrolled, scaling, corpus, weighting = "distance")
    } else {
      scale_as(train_baseline, scaling, method, corpus)
    },
    error = function(e) simpleError(paste("In training:", plain_message(e)))
  )
}

scale_as <- function(fun, scaling, ...) {
  fun(..., center = scaling$center, standardize = scaling$standardize)
}
