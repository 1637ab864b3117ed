#' Each node's centrality
#'
#' Paths are as long as the sum of 1 / |weight| over their edges. A dense fit
#' joins most pairs, so take a sparse one for degrees that mean something.
#'
#' @param fit A fit, of class [mswdro_fit], or a joint fit from
#'   [mswdro_joint()]. The latter's edges are selected first, if they are not
#'   yet.
#' @param level A number between 0 and 1: the intervals' probability.
#' @return A data frame of class `mswdro_nodes`, with a row for each node:
#'   * `node`: character. A joint fit has a column `site` before it.
#'   * `degree`: the number of edges.
#'   * `strength`, `expected_influence`: the sums of the weights' sizes, and of
#'     the weights with their signs.
#'   * `closeness`, `betweenness`: those of [igraph::closeness()] and
#'     [igraph::betweenness()]. Closeness counts only the nodes that can be
#'     reached, and is zero for an isolated node.
#'
#'   Where the fit has draws from a posterior, each measure also has the columns
#'   `<name>_lower` and `<name>_upper`: its quantiles over the drawn graphs.
#'   Those include edges too doubtful to be kept, so an interval can lie above
#'   the fit's own value.
#' @family tables of edges and nodes
#' @examples
#' set.seed(1)
#' sim <- simulate_signed(nodes = 8, sources = 3)
#' fit <- select_edges(mswdro(sim$sources, sim$target, model = "signed"))
#' node_table(fit)[c("node", "strength", "strength_lower", "strength_upper")]
#' @export
node_table <- function(fit, level = 0.95) {
  check_level(level)
  UseMethod("node_table")
}

#' @export
node_table.default <- function(fit, level = 0.95) {
  fit <- as_fit(fit)
  weights <- adjacency(fit)
  pairs <- which(candidate_pairs(fit), arr.ind = TRUE)
  used <- pairs[weights[pairs] != 0, , drop = FALSE]
  values <- centralities(used, weights[used], length(fit$nodes))
  table <- data.frame(node = fit$nodes, values)
  draws <- fit$details$selection$draws
  if (!is.null(draws)) {
    drawn <- vapply(seq_along(draws$ends), function(k) {
      first <- c(0L, draws$ends)[k]
      i <- first + seq_len(draws$ends[k] - first)
      centralities(
        pairs[draws$pair[i] + 1L, , drop = FALSE], draws$weight[i], nrow(values)
      )
    }, values)
    for (name in colnames(values)) {
      table[paste0(name, c("_lower", "_upper"))] <-
        t(interval_ends(drawn[, name, ], level))
    }
  }
  structure(table, class = c("mswdro_nodes", "data.frame"))
}

#' @export
node_table.mswdro_posterior <- function(fit, level = 0.95) {
  node_table(select_edges(fit), level)
}

# `pairs` has a row for each edge, with its two nodes' numbers.
centralities <- function(pairs, weights, nodes) {
  graph <- igraph::make_graph(c(t(pairs)), n = nodes, directed = FALSE)
  lengths <- if (length(weights) > 0) mean(abs(weights)) / abs(weights)
  closeness <- igraph::closeness(graph, weights = lengths) *
    if (length(weights) > 0) mean(abs(weights)) else 0
  cbind(
    degree = igraph::degree(graph),
    strength = igraph::strength(graph, weights = abs(weights)),
    expected_influence = igraph::strength(graph, weights = weights),
    closeness = replace(closeness, is.na(closeness), 0),
    betweenness = igraph::betweenness(graph, weights = lengths)
  )
}
