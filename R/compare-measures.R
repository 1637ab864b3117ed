# What a trial of a comparison measures of one method.

no_measures <- c(
  f_zero = NA_real_, f_selected = NA, relative_error = NA, heldout_loss = NA,
  seconds = NA, cpu_seconds = NA, edges = NA, threshold = NA
)

measure_method <- function(method, instance, threshold, scaling) {
  values <- no_measures
  timed <- fit_method(method, instance, scaling)
  fit <- timed$fit
  values[c("seconds", "cpu_seconds")] <- timed$seconds
  values[["edges"]] <- count_edges(fit)
  if (!is.null(instance[["test"]])) {
    values[["heldout_loss"]] <- heldout_loss(fit, instance[["test"]])
  }
  if (is.null(instance_truth(instance))) {
    return(values)
  }
  truth <- true_graph(instance_truth(instance), fit$nodes, as_precision)
  values[c("f_zero", "relative_error")] <-
    graph_accuracy(fit, truth)[c("f_score", "relative_error")]
  values[["f_selected"]] <- selected_score(fit, truth, threshold)
  if (is.null(fit$probability)) values[["threshold"]] <- threshold
  if (is.null(instance[["test"]])) {
    values[["heldout_loss"]] <- expected_loss(fit, truth)
  }
  values
}

# The F-score of the likely pairs, or else of those above `threshold`. A signed
# fit tells the sign only of the pairs that it has kept.
selected_score <- function(fit, truth, threshold) {
  weights <- adjacency(fit)
  selected <- if (is.null(fit$probability)) {
    abs(weights) > threshold * threshold_unit(precision(fit))
  } else {
    fit$probability > 0.5
  }
  if (!on_contrasts(fit)) selected <- selected * sign(weights)
  pairs <- lower.tri(truth)
  edge_scores(selected[pairs], -sign(truth[pairs]))[["f_score"]]
}

# The held-out loss under the true law, which a disconnected Laplacian does not
# define.
expected_loss <- function(fit, truth) {
  covariance <- if (!is_balanced(truth)) {
    cpp_invert(truth)$inverse
  } else if (is.finite(cpp_log_det(truth))) {
    contrast_inverse(truth)$inverse
  } else {
    return(NA_real_)
  }
  if (fit$standardize) covariance <- stats::cov2cor(covariance)
  density <- model_density(fit)
  (fit_energy(fit, density, covariance) - density$log_det) / ncol(truth)
}
