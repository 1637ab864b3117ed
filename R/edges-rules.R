# Which pairs to keep, given their probabilities.

# Logical, in the shape of `probability`, which is a symmetric matrix or a
# vector. Tied pairs are kept or dropped together.
probable_edges <- function(probability, fdr, rule = "probability") {
  if (is.null(fdr) && rule == "probability") {
    return(probability > 0.5)
  }
  pairs <- if (is.matrix(probability)) lower.tri(probability) else TRUE
  sorted <- sort(probability[pairs], decreasing = TRUE)
  found <- cumsum(sorted)
  allowed <- sorted > c(sorted[-1], 0)
  if (!is.null(fdr)) {
    allowed <- allowed & cumsum(1 - sorted) / seq_along(sorted) <= fdr
  }
  if (rule == "f_score") {
    # The F-score of the expected counts. With no edge at all, the empty set is
    # right.
    scores <- allowed * 2 * found / (seq_along(sorted) + sum(sorted))
    allowed <- scores == max(scores) & scores > prod(1 - sorted)
  }
  probability >= min(sorted[allowed], Inf)
}

# `edge` is each pair's probability of an edge with its likelier sign, and
# `presence` that of any.
edge_evidence <- function(edge, presence) {
  prior <- (sum(presence) + 0.5) / (sum(1 - presence) + 0.5)
  evidence <- rep("undecided", length(edge))
  evidence[edge >= 10 * max(prior, 1) * (1 - edge)] <- "present"
  evidence[10 * presence <= min(prior, 1) * (1 - presence)] <- "absent"
  evidence
}

# The most probable edges that connect the `kept` graph.
joining_edges <- function(kept, probability) {
  lengths <- ifelse(kept, 1, 3 - probability) * (probability > 0)
  tree <- igraph::mst(igraph::graph_from_adjacency_matrix(
    unname(lengths), "max",
    weighted = TRUE
  ))
  !kept & igraph::as_adjacency_matrix(tree, sparse = FALSE) > 0
}
