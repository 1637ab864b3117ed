# From what the user calls a method to a timed fit, for comparisons and studies.

# Those with a `model` are mswdro(), and select_edges() after it if `sparse`.
own_methods <- list(
  mswdro = list(label = "MS-WDRO", model = "laplacian"),
  mswdro_signed = list(label = "Signed MS-WDRO", model = "signed"),
  mswdro_auto = list(label = "Automatic MS-WDRO", model = "auto"),
  select_edges = list(
    label = "Sparse MS-WDRO", model = "laplacian", sparse = TRUE
  ),
  select_edges_signed = list(
    label = "Sparse signed MS-WDRO", model = "signed", sparse = TRUE
  ),
  select_edges_auto = list(
    label = "Sparse automatic MS-WDRO", model = "auto", sparse = TRUE
  ),
  mswdro_unrolled = list(label = "Unrolled MS-WDRO")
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
  known <- vapply(c(own_methods, baseline_specs), `[[`, "", "label")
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
# `scaling` is for the methods given by name, and those that give a matrix.
fit_method <- function(method, instance,
                       scaling = list(center = TRUE, standardize = FALSE),
                       place = "The method") {
  if (inherits(method, "error")) stop(method)
  sources <- instance[["sources"]]
  target <- instance[["target"]]
  clock <- function() c(as.numeric(Sys.time()), sum(proc.time()[1:2]))
  started <- clock()
  fit <- if (is.function(method)) {
    method(sources, target)
  } else if (is.list(method)) {
    predict(method, sources, target)
  } else {
    fit_named(method, sources, target, scaling)
  }
  seconds <- clock() - started
  if (!is.null(dim(fit))) fit <- matrix_fit(fit, sources, target, scaling)
  if (!inherits(fit, "mswdro_fit")) {
    abort("{place} must return a fit, or a Laplacian or precision matrix, not
           {describe(fit)}.")
  }
  list(fit = fit, seconds = seconds)
}

fit_named <- function(name, sources, target, scaling) {
  own <- own_methods[[name]]
  if (is.null(own)) {
    return(scale_as(fit_baseline, scaling, name, sources, target))
  }
  if (is.null(own$model)) {
    return(scale_as(mswdro_unrolled, scaling, sources, target))
  }
  fit <- scale_as(mswdro, scaling, sources, target, model = own$model)
  if (!isTRUE(own$sparse)) {
    return(fit)
  }
  suppressMessages(select_edges(fit), classes = "mswdro_model_message")
}

# A method's Laplacian or precision matrix as a fit.
matrix_fit <- function(x, sources, target, scaling) {
  place <- "The method's result"
  # Only the names are wanted: what the method accepted is its own affair.
  nodes <- suppressMessages(suppressWarnings(
    collect_sites(sources, target, na_action = "pass")$nodes
  ))
  given <- as_precision(x, place)
  match_nodes(given, nodes, place, "The data")
  given <- align_square(given, nodes)
  new_fit(given, "User's", scaling, model = model_of(given))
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
