#' Simulate sites with a signed graph
#'
#' As [simulate_sites()], but with negative edges, a precision matrix of full
#' rank, and a unit for each column. Edges get weights \eqn{w} that are uniform
#' between 0.3 and 1 in size, and the partial correlations
#' \eqn{w_{ij} / (d_i d_j)^{1/2}}, where \eqn{d_i = 0.3 + \sum_j |w_{ij}|}. A
#' source's edges that are not moved keep their weights.
#'
#' @inheritParams simulate_sites
#' @param negative A number: the chance that an edge is negative.
#' @param units A number: the standard deviation of the logarithms of the
#'   columns' units, which all sites share.
#' @return A list with `sources` (a named list of numeric matrices), `target` (a
#'   numeric matrix), `precision` (the target's, a numeric matrix) and
#'   `source_precisions` (a list of numeric matrices).
#' @family simulators
#' @examples
#' set.seed(1)
#' sim <- simulate_signed(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target, model = "signed")
#' graph_accuracy(fit, sim$precision)
#' @export
simulate_signed <- function(nodes = 20, sources = 5, n_source = 200,
                            n_target = 20, rewire = 0.3, graph = "erdos_renyi",
                            density = 0.18, negative = 0.3, units = 1) {
  longest <- max(length(rewire), length(n_source))
  if (missing(sources) && longest > 1) sources <- longest
  check_number(negative, min = 0, max = 1)
  check_number(units, min = 0)
  check_number(n_target, min = 1, whole = TRUE)
  shapes <- simulate_sites(nodes, sources, 1, 1, rewire, graph, density)
  n_source <- one_each(n_source, sources, "source", min = 1, whole = TRUE)
  weights <- signed_weights(shapes$laplacian, negative)
  unit <- stats::rlnorm(ncol(weights), 0, units)
  weigh <- function(weights) signed_precision(weights) / tcrossprod(unit)
  precisions <- lapply(shapes$source_laplacians, function(moved) {
    fresh <- signed_weights(moved, negative)
    weigh(ifelse(weights * moved != 0, weights, fresh))
  })
  list(
    sources = Map(draw_gaussian, precisions, n_source),
    target = draw_gaussian(weigh(weights), n_target),
    precision = weigh(weights), source_precisions = precisions
  )
}

signed_weights <- function(laplacian, negative) {
  weights <- adjacency_of(laplacian) * lower.tri(laplacian) *
    (1 - 2 * (stats::runif(length(laplacian)) < negative))
  weights + t(weights)
}

signed_precision <- function(weights) {
  diag(ncol(weights)) - weights / tcrossprod(sqrt(rowSums(abs(weights)) + 0.3))
}

draw_gaussian <- function(precision, rows) {
  white <- matrix(stats::rnorm(ncol(precision) * rows), ncol(precision))
  `colnames<-`(t(backsolve(chol(precision), white)), colnames(precision))
}
