# What a trial of a comparison measures of one method.

no_measures <- c(
  f_zero = NA_real_, f_selected = NA, relative_error = NA, heldout_loss = NA,
  seconds = NA, cpu_seconds = NA, edges = NA, threshold = NA
)

measure_method <- function(method, instance, threshold, scaling) {
  values <- no_measures
  timed <- fit_instance(method, instance, scaling)
  fit <- timed$fit
  values[c("seconds", "cpu_seconds")] <- timed$seconds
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
  values[["f_selected"]] <- selected_score(fit, truth, threshold)
  if (is.null(fit$probability)) values[["threshold"]] <- threshold
  if (is.null(instance[["test"]])) {
    values[["heldout_loss"]] <- expected_loss(fit, truth)
  }
  values
}

# fit_method() on an instance, where a method may also give a Laplacian matrix.
fit_instance <- function(method, instance, scaling) {
  sources <- instance[["sources"]]
  timed <- fit_method(method, sources, instance[["target"]], scaling)
  if (!inherits(timed$fit, "mswdro_fit")) {
    nodes <- collect_sites(sources, instance[["target"]])$nodes
    given <- as_laplacian(timed$fit, "The method's result")
    match_nodes(given, nodes, "The method's result", "The data")
    timed$fit <- new_fit(align_square(given, nodes), "User's", scaling)
  }
  timed
}

# The F-score of the likely pairs, or else of those above `threshold` times the
# mean degree.
selected_score <- function(fit, truth, threshold) {
  selected <- if (is.null(fit$probability)) {
    adjacency(fit) > threshold * mean(diag(laplacian(fit)))
  } else {
    fit$probability > 0.5
  }
  pairs <- lower.tri(truth)
  edge_scores(selected[pairs], truth[pairs] < 0)[["f_score"]]
}

# The held-out loss under N(0, L^+), which a disconnected truth does not define.
expected_loss <- function(fit, truth) {
  if (!is.finite(cpp_log_det(truth))) {
    return(NA_real_)
  }
  covariance <- contrast_inverse(truth)$inverse
  if (fit$standardize) covariance <- stats::cov2cor(covariance)
  laplacian_loss(laplacian(fit), covariance)
}
