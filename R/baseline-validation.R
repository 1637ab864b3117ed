# The cases on which every baseline is validated. A case is the `input` that the
# method sees, with the `truth` or a held-out `test` covariance.

# Each instance as collect_sites() gives it, with its truths and `test`.
baseline_instances <- function(corpus, baseline) {
  check_corpus(corpus)
  lapply(seq_along(corpus), function(i) {
    in_instance(i, baseline_instance(corpus[[i]], baseline))
  })
}

baseline_instance <- function(x, baseline) {
  data <- baseline_sites(baseline, x[["sources"]], x[["target"]])
  contrasts <- on_contrasts(baseline_model(baseline))
  truth <- if (contrasts) x[["laplacian"]] else instance_truth(x)
  if (!is.null(truth)) {
    check_baseline_target(baseline, data)
    data$truth <- if (contrasts) {
      true_graph(truth, data$nodes)
    } else {
      scale <- data[["scale"]] %||% data$sites[[length(data$sites)]]$scale
      true_graph(truth, data$nodes, as_precision) * tcrossprod(scale)
    }
  }
  truths <- x[["source_laplacians"]]
  if (!is.null(truths) && length(truths) != length(source_sites(data))) {
    abort("Its {.field source_laplacians} must have one graph for each source.")
  }
  data$source_truths <- lapply(truths, true_graph, data$nodes)
  if (!is.null(x[["test"]])) {
    data$test <- new_site(data, x[["test"]])$covariance / scale_products(data)
  }
  data
}

has_true_graphs <- function(instances) {
  known <- !vapply(instances, function(x) is.null(x$truth), logical(1))
  if (any(known) && !all(known)) {
    abort("Instance {which(!known)[1]} of {.arg corpus} has no
           {.field laplacian} or other true graph, but others have. Give it for
           all or for none.")
  }
  all(known)
}

# The indices of the instances to validate on.
validation_part <- function(instances) {
  utils::tail(seq_along(instances), min(ceiling(length(instances) / 4), 20))
}

baseline_cases <- function(instances, pooled) {
  unlist(lapply(instances, instance_cases, pooled), recursive = FALSE)
}

instance_cases <- function(data, pooled) {
  new_case <- function(sites, ...) {
    list(input = baseline_input(sites, data, pooled), ...)
  }
  sites <- data$sites
  if (!is.null(data$truth) || !is.null(data$test)) {
    return(list(new_case(sites, truth = data$truth, test = data$test)))
  }
  if (length(sites) > 1 && !isTRUE(target_site(data)$n >= 4)) {
    if (pooled) {
      return(lapply(seq_along(sites), function(m) {
        new_case(sites[-m], test = sites[[m]]$covariance)
      }))
    }
    sites <- sites[which.max(vapply(sites, `[[`, 1, "n"))]
  }
  last <- length(sites)
  if (sites[[last]]$n < 3) {
    abort(c(
      "{site_place(sites[[last]]$name)} has too few rows to tune on.",
      i = "Give a {.arg corpus}."
    ))
  }
  lapply(site_folds(sites[[last]], 5, data$center)$folds, function(fold) {
    sites[[last]]$covariance <- fold$train
    sites[[last]]$n <- sites[[last]]$n * (1 - fold$share)
    new_case(sites, test = fold$test)
  })
}

# Returns the `loss`, and the `threshold` where the cases have true graphs.
validate_baseline <- function(baseline, cases, quick = TRUE) {
  estimates <- lapply(cases, function(case) {
    estimate_baseline(baseline, case$input, quick)$precision
  })
  if (any(lengths(estimates) == 0)) {
    return(list(loss = Inf))
  }
  if (is.null(cases[[1]]$truth)) {
    contrasts <- on_contrasts(baseline_model(baseline))
    loss <- if (contrasts) bridged_loss else signed_loss
    return(list(loss = mean(mapply(loss, estimates, cases))))
  }
  truths <- lapply(cases, `[[`, "truth")
  errors <- mapply(function(estimate, truth) {
    norm(estimate - truth, "F") / norm(truth, "F")
  }, estimates, truths)
  best <- best_threshold(estimates, truths)
  list(loss = mean(errors) - best$f_score, threshold = best$threshold)
}

# A faint edge between all pairs keeps the loss of a disconnected graph finite,
# so that such candidates can still be ranked.
bridged_loss <- function(estimate, case) {
  nodes <- ncol(estimate)
  faint <- 1e-6 / case$input$unit * (diag(nodes) - 1 / nodes)
  laplacian_loss(estimate + faint, case$test)
}

signed_loss <- function(estimate, case) {
  (sum(estimate * case$test) - cpp_invert(estimate)$log_det) / ncol(estimate)
}

# Thresholds are free of the data's units: they apply to a Laplacian's weights
# over its mean degree, and otherwise to partial correlations.
threshold_unit <- function(precision) {
  if (is_balanced(precision)) mean(diag(precision)) else 1
}

# The threshold with the best F-score over all the graphs' pairs together. An
# edge counts only with its sign.
best_threshold <- function(estimates, truths) {
  weights <- unlist(lapply(estimates, function(x) {
    model_weights(model_of(x), x)[lower.tri(x)] /
      max(threshold_unit(x), .Machine$double.xmin)
  }))
  real <- unlist(lapply(truths, function(x) -sign(x[lower.tri(x)])))
  hits <- real != 0 & sign(weights) == real
  weights <- abs(weights)
  ranking <- order(weights, decreasing = TRUE)
  sorted <- weights[ranking]
  following <- c(sorted[-1], 0)
  scores <- 2 * cumsum(hits[ranking]) / (seq_along(real) + sum(real != 0))
  # No threshold parts equal weights.
  scores[sorted <= following] <- 0
  best <- which.max(scores)
  list(threshold = (sorted[best] + following[best]) / 2, f_score = scores[best])
}
