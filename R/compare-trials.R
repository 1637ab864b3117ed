# One setting of a comparison: training, thresholds, and then the trials. The
# names of the tasks are those of their files in a checkpoint.

# Replaces the names of trainable methods by what train_method() gives.
train_methods <- function(methods, corpus, run, name, seed) {
  trainable <- c(names(baseline_specs), "mswdro_unrolled")
  waiting <- which(vapply(methods, rlang::is_string, logical(1), trainable))
  methods[waiting] <- repeat_tasks(
    stats::setNames(methods[waiting], sprintf("train-%s-%d", name, waiting)),
    train_method, "Training methods",
    corpus = corpus, scaling = run$scaling, seeds = seed, run = run
  )
  methods
}

# Returns the trained `methods` and their `thresholds`.
prepare_methods <- function(methods, setting, corpus, validation, run, seed) {
  seeds <- with_fixed_seed(new_seeds(3), seed)
  draw <- function(count, seed) {
    with_fixed_seed(lapply(rep(list(setting), count), draw_instance), seed)
  }
  simulated <- is.function(setting$data) && setting$truth
  if (simulated && is.null(corpus)) {
    methods <- train_methods(
      methods, draw(60, seeds[1]), run, setting$number, seeds[2]
    )
  }
  instances <- if (simulated) {
    draw(validation, seeds[3])
  } else if (setting$truth) {
    known <- Filter(function(x) !is.null(instance_truth(x)), corpus)
    utils::tail(known, validation)
  }
  names <- sprintf("threshold-%d-%d", setting$number, seq_along(methods))
  list(methods = methods, thresholds = repeat_tasks(
    stats::setNames(methods, names), validated_threshold, "Choosing thresholds",
    instances = instances, scaling = run$scaling, seeds = seeds[2], run = run
  ))
}

# NA for a method that selects edges itself, or has nothing to be validated on.
validated_threshold <- function(method, instances, scaling) {
  fits <- truths <- list()
  for (instance in instances) {
    # The trials record a method's failures.
    fit <- record_conditions(fit_method(method, instance, scaling))$value$fit
    if (!is.null(fit$probability)) {
      return(NA_real_)
    }
    if (!is.null(fit)) {
      fits <- c(fits, list(fit))
      truth <- true_graph(instance_truth(instance), fit$nodes, as_precision)
      truths <- c(truths, list(truth))
    }
  }
  if (length(truths) > 0) {
    return(best_threshold(lapply(fits, precision), truths)$threshold)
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

run_trials <- function(ready, setting, count, run, seed) {
  # A given instance travels with its trial, and so to one worker only.
  trials <- lapply(seq_len(setting$trials), function(i) {
    list(number = i, instance = setting$instances[[i]])
  })
  setting$instances <- NULL
  names(trials) <- sprintf("trial-%d-%d", setting$number, seq_along(trials))
  do.call(rbind, repeat_tasks(
    trials, run_trial,
    sprintf("Trials of setting %d of %d", setting$number, count),
    ready = ready, setting = setting, scaling = run$scaling,
    seeds = with_fixed_seed(new_seeds(length(trials)), seed), run = run
  ))
}

run_trial <- function(trial, ready, setting, scaling) {
  seed <- new_seeds(1)
  drawn <- record_conditions(trial$instance %||% draw_instance(setting))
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
    setting = setting$number, trial = trial$number,
    method = names(ready$methods), t(values),
    error = vapply(records, `[[`, "", "error"),
    warning = vapply(records, `[[`, "", "warning")
  )
}
