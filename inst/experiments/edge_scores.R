# What the experiments on edges share, for other scripts to source.

every_site <- function(sim, change) {
  sim$sources <- lapply(sim$sources, change)
  sim$target <- change(sim$target)
  sim
}

# A stationary series with the rows' covariance.
with_memory <- function(x, memory = 0.7) {
  x[-1, ] <- x[-1, ] * sqrt(1 - memory^2)
  x[] <- stats::filter(x, memory, "recursive")
  x
}

# The F-score of a sparse fit, and the share of false edges among those that a
# false discovery rate of 0.1 keeps. An edge counts only with its sign.
signed_scores <- function(fit, truth) {
  pairs <- lower.tri(truth)
  ranking <- order(-fit$probability[pairs])
  signs <- fit$details$selection$sign
  wrong <- ((if (is.null(signs)) 1 else signs) != -sign(truth))[pairs][ranking]
  expected <- cumsum(1 - fit$probability[pairs][ranking]) / seq_along(ranking)
  c(
    f_score = mswdro::graph_accuracy(fit, truth)[["f_score"]],
    fdr_at_10 = sum(wrong[expected <= 0.1]) / max(sum(expected <= 0.1), 1)
  )
}

# A row of means for each of the `runs`, whose names go in the column `label`.
mean_table <- function(runs, label) {
  table <- data.frame(
    names(runs),
    trials = vapply(runs, nrow, 1L),
    do.call(rbind, lapply(runs, colMeans, na.rm = TRUE)),
    row.names = NULL, check.names = FALSE
  )
  names(table)[1] <- label
  table
}
