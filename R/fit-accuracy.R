#' Compare an estimate with the true graph
#'
#' @param fit A fit, of class [mswdro_fit], or a Laplacian matrix.
#' @param truth A Laplacian matrix, or a fit. Named nodes are matched by name.
#' @param threshold A number: pairs with a weight above it count as edges.
#' @return A named numeric vector: the `f_score`, `precision` and `recall` of
#'   the edges, and the `relative_error` of the Laplacian in Frobenius norm.
#' @examples
#' sim <- simulate_sites()
#' graph_accuracy(mswdro(sim$sources, sim$target), sim$laplacian)
#' @export
graph_accuracy <- function(fit, truth, threshold = 0) {
  check_number(threshold, min = 0)
  estimate <- as_laplacian(fit, "`fit`")
  truth <- as_laplacian(truth, "`truth`")
  nodes <- common_nodes(
    list(colnames(estimate), colnames(truth)), c(ncol(estimate), ncol(truth)),
    c("`fit`", "`truth`")
  )
  truth <- align_square(truth, nodes)
  if (all(truth == 0)) abort("{.arg truth} has no edges.")
  pairs <- lower.tri(truth)
  c(
    edge_scores(-estimate[pairs] > threshold, truth[pairs] < 0),
    relative_error = norm(estimate - truth, "F") / norm(truth, "F")
  )
}

# For two logical vectors over the same pairs.
edge_scores <- function(found, real) {
  hits <- sum(found & real)
  c(
    f_score = 2 * hits / max(sum(found) + sum(real), 1),
    precision = hits / max(sum(found), 1), recall = hits / max(sum(real), 1)
  )
}
