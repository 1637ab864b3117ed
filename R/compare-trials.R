# One setting of a comparison: training, thresholds, and then the trials.

# Replaces the names of trainable methods by trained objects, or by the error
# that training gave, which every trial then records.
train_compared <- function(methods, corpus, scaling, run, name, seed) {
  trainable <- c(names(baseline_specs), "mswdro_unrolled")
  waiting <- which(vapply(methods, rlang::is_string, logical(1), trainable))
  names <- sprintf("train-%s-%d", name, waiting)
  methods[waiting] <- run_kept(
    run, stats::setNames(methods[waiting], names), seed, train_by_name,
    "Training methods",
    corpus = corpus, scaling = scaling
  )
  methods
}

train_by_name <- function(method, corpus, scaling) {
  call <- if (method == "mswdro_unrolled") {
    # Weights by position could not follow a change in the number of sources.
    list(train_unrolled, corpus, weighting = "distance")
  } else {
    list(train_baseline, method, corpus)
  }
  tryCatch(
    do.call(call[[1]], c(call[-1], scaling)),
    error = function(e) simpleError(paste("In training:", plain_message(e)))
  )
}

# Returns the trained `methods` and their `thresholds`.
prepare_setting <- function(methods, design, setting, corpus, validation,
                            scaling, run, seed) {
  seeds <- with_fixed_seed(new_seeds(3), seed)
  draw <- function(count, seed) {
    with_fixed_seed(lapply(rep(setting, count), draw_instance, design), seed)
  }
  simulated <- !is.null(design$draw) && design$has_truth[setting]
  if (simulated && is.null(corpus)) {
    methods <- train_compared(
      methods, draw(60, seeds[1]), scaling, run, setting, seeds[2]
    )
  }
  instances <- if (simulated) {
    draw(validation, seeds[3])
  } else if (design$has_truth[setting]) {
    known <- Filter(function(x) !is.null(x[["laplacian"]]), corpus)
    utils::tail(known, validation)
  }
  names <- sprintf("threshold-%d-%d", setting, seq_along(methods))
  list(methods = methods, thresholds = unlist(run_kept(
    run, stats::setNames(methods, names), seeds[2], validated_threshold,
    "Choosing thresholds",
    instances = instances, scaling = scaling
  )))
}

# NA for a method that selects edges itself, or has nothing to be validated on.
validated_threshold <- function(method, instances, scaling) {
  estimates <- truths <- list()
  for (instance in instances) {
    # The trials record a method's failures.
    fit <- record_conditions(fit_compared(method, instance, scaling))$value
    if (!is.null(fit$probability)) {
      return(NA_real_)
    }
    if (!is.null(fit)) {
      estimates <- c(estimates, list(fit$laplacian))
      truths <- c(truths, list(true_graph(instance$laplacian, fit$nodes)))
    }
  }
  if (length(truths) > 0) {
    return(best_threshold(estimates, truths)$threshold)
  }
  (if (inherits(method, "mswdro_baseline")) method$threshold) %||% NA_real_
}

# The `value` of `code`, or its `error`, and any `warning`, as text.
record_conditions <- function(code) {
  record <- list(error = NA_character_, warning = NA_character_)
  warnings <- NULL
  tryCatch(
    withCallingHandlers(record$value <- code, warning = function(w) {
      warnings <<- union(warnings, plain_message(w))
      tryInvokeRestart("muffleWarning")
    }),
    error = function(e) record$error <<- plain_message(e)
  )
  if (!is.null(warnings)) record$warning <- paste(warnings, collapse = " ")
  record
}

run_setting <- function(ready, design, setting, scaling, run, seed) {
  trials <- seq_len(design$trials)
  rows <- run_kept(
    run, stats::setNames(trials, sprintf("trial-%d-%d", setting, trials)),
    with_fixed_seed(new_seeds(design$trials), seed), run_trial,
    sprintf("Trials of setting %d of %d", setting, design$count),
    ready = ready, design = design, setting = setting, scaling = scaling
  )
  do.call(rbind, rows)
}

run_trial <- function(trial, ready, design, setting, scaling) {
  seed <- new_seeds(1)
  drawn <- record_conditions(draw_instance(setting, design, trial))
  records <- Map(function(method, threshold) {
    if (!is.na(drawn$error)) {
      return(drawn)
    }
    record_conditions(with_fixed_seed(
      measure_method(method, drawn$value, threshold, scaling), seed
    ))
  }, unname(ready$methods), ready$thresholds)
  values <- vapply(records, function(x) x$value %||% no_measures, no_measures)
  data.frame(
    setting = setting, trial = trial, method = names(ready$methods), t(values),
    error = vapply(records, `[[`, "", "error"),
    warning = vapply(records, `[[`, "", "warning")
  )
}

no_measures <- c(
  f_zero = NA_real_, f_selected = NA, relative_error = NA, heldout_loss = NA,
  seconds = NA, cpu_seconds = NA, edges = NA, threshold = NA
)

measure_method <- function(method, instance, threshold, scaling) {
  values <- no_measures
  clock <- function() c(as.numeric(Sys.time()), sum(proc.time()[1:2]))
  started <- clock()
  fit <- fit_compared(method, instance, scaling)
  values[c("seconds", "cpu_seconds")] <- clock() - started
  values[["edges"]] <- count_edges(fit)
  if (!is.null(instance[["test"]])) {
    values[["heldout_loss"]] <- heldout_loss(fit, instance[["test"]])
  }
  if (is.null(instance[["laplacian"]])) {
    return(values)
  }
  truth <- true_graph(instance[["laplacian"]], fit$nodes)
  values[c("f_zero", "relative_error")] <-
    graph_accuracy(fit, truth)[c("f_score", "relative_error")]
  selected <- if (is.null(fit$probability)) {
    values[["threshold"]] <- threshold
    -fit$laplacian > threshold * mean(diag(fit$laplacian))
  } else {
    fit$probability > 0.5
  }
  pairs <- lower.tri(truth)
  values[["f_selected"]] <-
    edge_scores(selected[pairs], truth[pairs] < 0)[["f_score"]]
  if (is.null(instance[["test"]])) {
    values[["heldout_loss"]] <- expected_loss(fit, truth)
  }
  values
}

# The held-out loss under N(0, L^+), which a disconnected truth does not define.
expected_loss <- function(fit, truth) {
  if (!is.finite(cpp_log_det(truth))) {
    return(NA_real_)
  }
  covariance <- contrast_inverse(truth)$inverse
  if (fit$standardize) covariance <- stats::cov2cor(covariance)
  laplacian_loss(fit$laplacian, covariance)
}
