#' Compare an estimate with the true graph
#'
#' An edge counts as found only with its true sign, which is that of its partial
#' correlation. Either model can be compared with either kind of truth, but the
#' relative error means little between a Laplacian and a full precision matrix.
#'
#' @param fit A fit, of class [mswdro_fit], or a numeric matrix: a Laplacian or
#'   a positive definite precision matrix.
#' @param truth A fit or such a matrix. Named nodes are matched by name.
#' @param threshold A number: pairs whose weight is above it in size count as
#'   edges of `fit`. The weights of a signed fit or a precision matrix are its
#'   partial correlations.
#' @return A named numeric vector: the `f_score`, `precision` and `recall` of
#'   the edges, and the `relative_error` of the Laplacian or precision matrix in
#'   Frobenius norm.
#' @family comparisons of methods
#' @examples
#' sim <- simulate_sites()
#' graph_accuracy(mswdro(sim$sources, sim$target), sim$laplacian)
#' @export
graph_accuracy <- function(fit, truth, threshold = 0) {
  check_number(threshold, min = 0)
  estimate <- as_precision(fit, "`fit`")
  found <- edge_weights(fit, "`fit`")
  truth <- as_precision(truth, "`truth`")
  nodes <- common_nodes(
    list(colnames(estimate), colnames(truth)), c(ncol(estimate), ncol(truth)),
    c("`fit`", "`truth`")
  )
  truth <- align_square(truth, nodes)
  pairs <- lower.tri(truth)
  if (all(truth == 0)) abort("{.arg truth} has no edges.")
  found <- sign(found[pairs]) * (abs(found[pairs]) > threshold)
  c(
    edge_scores(found, -sign(truth[pairs])),
    relative_error = norm(estimate - truth, "F") / norm(truth, "F")
  )
}

# Those of a fit, of a Laplacian matrix or of a precision matrix.
edge_weights <- function(x, place) {
  if (inherits(x, "mswdro_fit")) {
    return(adjacency(x))
  }
  x <- as_precision(x, place)
  balanced <- max(abs(rowSums(x))) <= 1e-6 * max(abs(x))
  if (balanced) adjacency_of(x) else partials_of(x)
}

# For two vectors over the same pairs: logical, or the edges' signs.
edge_scores <- function(found, real) {
  hits <- sum(found != 0 & found == real)
  c(
    f_score = 2 * hits / max(sum(found != 0) + sum(real != 0), 1),
    precision = hits / max(sum(found != 0), 1),
    recall = hits / max(sum(real != 0), 1)
  )
}
