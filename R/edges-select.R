#' A sparse graph, with a probability for every edge
#'
#' The convex estimate predicts well, but most of its edges are slight and
#' false. `select_edges()` gives each pair of nodes its probability of being an
#' edge of the target, keeps the probable ones and estimates their weights
#' again. It needs no true graph and no threshold, and multiplying a whole site
#' by a number leaves its probabilities as they are.
#'
#' @section The model:
#' Each site is Gaussian with its own sparse Laplacian, whose edges have
#' gamma-distributed weights. A Gibbs sampler visits the sites' graphs, and all
#' rates and distributions are estimated along the way.
#'
#' 1. The sources are noisy copies of one shared graph. Each has its own rate of
#'    keeping a shared edge, and of adding another.
#' 2. The shared graph and each source's own give the target a prior for every
#'    edge and its weight. How far each is believed is fitted to the target's
#'    data, so sources that are unrelated to it lose their say, even if they
#'    agree with each other.
#' 3. The target's likelihood turns that prior into the probabilities.
#'
#' The kept edges' weights minimise the [heldout_loss()] that the posterior
#' expects. Without a target, the probabilities are those of the shared graph,
#' and the weights are fitted to the sites' fused covariance.
#'
#' Only the sites and the mask of `fit` bear on the probabilities; its
#' Laplacian, penalties and site weights do not. A site counts as its
#' `n_effective` rows, which allows for autocorrelation: see [site_summary()].
#'
#' @section Limits:
#' The probabilities, and so the false discovery rate, hold under the model.
#' Heavy tails, measurement noise, unobserved nodes and subjects with different
#' graphs all add edges that look certain. A Laplacian has no negative partial
#' correlations, so those are never found. A site's columns must share one
#' unit: see `standardize` in [mswdro()].
#'
#' Where the evidence is weak, as for a dense graph with few rows, few edges
#' reach one half and the dense fit predicts better. A generous `fdr` then finds
#' more of the graph.
#'
#' The probabilities come from random draws: use [set.seed()] to repeat them,
#' and more `sweeps` to steady them.
#'
#' @param fit A fit that holds its sites, as from [mswdro()].
#' @param fdr A number between 0 and 1: keep the largest set of edges whose
#'   expected share of false ones is at most this. `NULL` keeps the edges whose
#'   probability is above one half.
#' @param ... Not used. The arguments after it need their full names.
#' @param connect A logical: if the kept edges leave the graph in parts, join
#'   them by the most probable other edges? A graph in parts has an infinite
#'   [heldout_loss()]. The added edges may take the false discovery rate above
#'   `fdr`.
#' @param sweeps A whole number, at least 20: how often each of the target's two
#'   chains visits every pair. `NULL` means 1000 up to 40 nodes, falling to 120
#'   from 116 nodes.
#' @inheritParams bures_barycenter
#' @return A fit, of class [mswdro_fit], with exact zeros and the matrix
#'   `probability`, which [edge_table()] lists. Its `details$selection` is a
#'   list that includes:
#'   * `expected_fdr`, a number: the expected share of false edges.
#'   * `expected_missed`, a number: the edges expected among the other pairs.
#'     If it is large, the rows are too few to settle most of the graph.
#'   * `component`, a named integer vector: each node's connected component.
#'   * `isolated`, a character vector: the nodes without an edge.
#'   * `sources`, a data frame with each source's expected number of `edges`,
#'     the share of the result's edges that it has (`hit_rate`) and the share of
#'     the other pairs (`false_alarm_rate`). The two are equal for an unrelated
#'     source.
#'   * `sampling_error`, a number: the typical Monte Carlo error of a
#'     probability between 0.1 and 0.9.
#'   * `covariance`, a numeric matrix: what the weights were fitted to. The
#'     fit's own `covariance` and site `weights` stay those of `fit`.
#' @seealso [edge_differences()], [edge_intervals()]
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 15, rewire = c(0.1, 0.1, 0.3, 1))
#' dense <- mswdro(sim$sources, sim$target)
#' sparse <- select_edges(dense)
#' sparse
#' head(edge_table(sparse))
#' sparse$details$selection$sources
#' rbind(
#'   dense = graph_accuracy(dense, sim$laplacian),
#'   sparse = graph_accuracy(sparse, sim$laplacian)
#' )
#' @export
select_edges <- function(fit, fdr = NULL, ..., connect = FALSE, sweeps = NULL,
                         threads = NULL) {
  check_dots_empty(...)
  fit <- with_sites(fit, "Edge selection")
  check_number(fdr, min = 0, max = 1, open = TRUE, allow_null = TRUE)
  check_flag(connect)
  check_number(sweeps, min = 20, max = 1e8, whole = TRUE, allow_null = TRUE)
  if (shows_scales(fit$sites)) {
    warn_unequal_nodes(fit$sites, 10, "unequal units would give false edges")
  }
  sweeps <- sweeps %||% default_sweeps(length(fit$nodes))
  sparse_fit(fit, list(fdr = fdr, connect = connect, sweeps = sweeps), threads)
}

# The selection itself, for checked arguments.
sparse_fit <- function(fit, arguments, threads) {
  fdr <- arguments$fdr
  connect <- arguments$connect
  sweeps <- arguments$sweeps
  posterior <- edge_posterior(fit, sweeps, threads)
  probability <- posterior$probability
  kept <- probable_edges(probability, fdr)
  joins <- if (connect) joining_edges(kept, probability) else kept & FALSE
  kept <- kept | joins
  component <- stats::setNames(node_components(kept), fit$nodes)
  refit <- model_refit(fit, posterior$covariance, kept)
  selection <- list(
    fdr = fdr, connect = connect, sweeps = sweeps, joins = sum(joins) / 2,
    expected_fdr = sum(1 - probability[kept]) / max(sum(kept), 1),
    expected_missed = sum(probability[!kept]) / 2,
    component = component, isolated = fit$nodes[rowSums(kept) == 0],
    sources = source_agreement(fit, posterior),
    source_probability = posterior$sources,
    sampling_error = posterior$sampling_error,
    covariance = posterior$covariance
  )
  new_fit(
    refit$precision, "Sparse MS-WDRO", fit,
    covariance = fit$covariance, probability = probability,
    weights = fit$weights, fusion = fit$fusion, mask = fit$mask,
    convergence = refit$convergence,
    details = list(notes = selection_notes(selection), selection = selection),
    kind = "sparse", model = fit, arguments = arguments
  )
}

# A sweep's cost grows with the pairs, while the rates that it must learn get
# easier.
default_sweeps <- function(nodes) {
  round(min(max(8e5 / choose(nodes, 2), 120), 1000))
}

# A symmetric logical matrix. Tied pairs are kept or dropped together.
probable_edges <- function(probability, fdr) {
  if (is.null(fdr)) {
    return(probability > 0.5)
  }
  sorted <- sort(probability[lower.tri(probability)], decreasing = TRUE)
  allowed <- cumsum(1 - sorted) / seq_along(sorted) <= fdr &
    sorted > c(sorted[-1], 0)
  probability >= min(sorted[allowed], Inf)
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

selection_notes <- function(selection) {
  parts <- max(selection$component)
  isolated <- selection$isolated
  c(
    sprintf(
      "Edges kept %s; %.1f%% of them are expected to be false",
      if (is.null(selection$fdr)) {
        "above probability 0.5"
      } else {
        paste("for a false discovery rate of", selection$fdr)
      },
      100 * selection$expected_fdr
    ),
    sprintf(
      "Edges expected among the other pairs: %.0f", selection$expected_missed
    ),
    if (selection$joins > 0) {
      paste("Edges added to connect the graph:", selection$joins)
    },
    if (parts > 1) {
      sprintf("Not connected: %d components (see `connect`)", parts)
    },
    if (length(isolated) > 0) {
      sprintf(
        "Isolated nodes (%d): %s", length(isolated), toString(isolated, 200)
      )
    }
  )
}
