# Running a study: every method on every split of the target.

# A split has the `train` units, a `label`, and the `columns` that describe it.
# `score(fit, units, split, target, ...)` gives a named list of further columns.
run_splits <- function(methods, data, splits, score, label, ...) {
  method <- rep(seq_along(methods), length(splits))
  splits <- rep(splits, each = length(methods))
  rows <- repeat_tasks(
    Map(c, splits, method = names(methods)[method]), run_split, label, methods,
    methods = methods, data = data, score = score, ...
  )
  `rownames<-`(do.call(rbind, rows[order(method)]), NULL)
}

run_split <- function(split, methods, data, score, ...) {
  name <- split$method
  method <- methods[[name]]
  train <- take_units(data$target, split$train)
  instance <- list(sources = data$sources, target = train)
  timed <- withCallingHandlers(
    fit_method(method, instance, place = paste("Method", quoted(name))),
    error = function(e) {
      abort("Method {.val {name}} failed on {split$label}.", parent = e)
    }
  )
  fit <- timed$fit
  units <- training_units(fit, stacked_rows(train))
  data.frame(
    method = name, split$columns, score(fit, units, split, data$target, ...),
    seconds = timed$seconds[1], converged = fit$convergence$converged %||% NA
  )
}

# From the training rows and not from the fit's sites, which a method may have
# pooled or left out.
training_units <- function(fit, rows) {
  place <- "The target"
  rows <- rows[, match_nodes(rows, fit$nodes, place), drop = FALSE]
  units <- list()
  if (identical(fit$family, "rank")) {
    units$margins <- asplit(rows, 2)
    rows <- by_margins(rows, units, normal_scores)
  }
  spread <- if (fit$standardize) sqrt(diag(rows_covariance(rows, TRUE)))
  c(units, list(
    mean = fit$center * colMeans(rows),
    scale = spread %||% fit[["scale"]] %||% 1
  ))
}

study_table <- function(table, class, ...) {
  structure(table, class = c(class, "mswdro_study", "data.frame"), ...)
}
