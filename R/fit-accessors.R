#' The graph of a fit
#'
#' @param fit,object,x A fit, of class [mswdro_fit].
#' @param all A logical: list every pair of nodes, not only the edges?
#' @param ... Not used. The arguments after it need their full names.
#' @param lag A whole number. 0 means the graph within a time step. For a fit
#'   with `lags`, 1 or more means the directed [lag_effects()] at that lag.
#' @param absolute A logical: give the size of each weight as `weight`, and its
#'   `sign` (1 or -1) beside it? igraph's functions for paths and communities,
#'   such as [igraph::betweenness()] and [igraph::cluster_louvain()], refuse the
#'   negative weights of a signed fit.
#' @return
#' * `precision()`, `partial_correlations()` and `adjacency()`: numeric matrices
#'   with the node names, for any fit. The precision of a Laplacian fit is its
#'   Laplacian. Partial correlations are zero on the diagonal and for an
#'   isolated node. The adjacency holds the edge weights, which for a signed fit
#'   are its partial correlations. `as.matrix()` gives the adjacency, so that
#'   `qgraph::qgraph(as.matrix(fit))` draws the graph.
#' * `laplacian()`: a numeric matrix. A signed fit has none.
#' * `edge_table()`: a data frame with `from` and `to` (character), `weight`,
#'   and `probability` where the fit has one. A signed fit from [select_edges()]
#'   adds the `sign` that this is the probability of, also for a pair that was
#'   not kept: 1 or -1, and 0 outside the mask. If the target never saw some
#'   nodes, the logical `unseen` marks their pairs, which rest on the sources
#'   alone. Edges come strongest first; with `all = TRUE`, pairs come in the
#'   order of [lower.tri()]. `as.data.frame()` gives the same.
#'
#'   After [select_edges()], `all = TRUE` adds each pair's `evidence`, a string.
#'   It is `"present"` or `"absent"` where the data favour that by an inclusion
#'   Bayes factor of 10, and otherwise `"undecided"`: the rows are too few to
#'   say. A pair outside the mask is `"absent"`.
#'
#'   With a `lag`, `from` acts on `to`, and `all = TRUE` lists each node's
#'   effects on all nodes in turn. Its effect on itself is assumed: that has
#'   probability 1 and is `"present"`.
#' * `coef()`: a numeric vector of every pair's weight in that order, with names
#'   like `"a--b"`.
#' * `weights()`: a named numeric vector of the *sites'* weights, the target
#'   last, or `NULL` for a fit without sites.
#' * `as.igraph()`: an igraph graph with the columns of `edge_table()` as edge
#'   attributes. It is undirected, or with a `lag` directed and with loops.
#'   igraph's path functions read `weight` as
#'   a length, whereas here a heavy edge means close: give them
#'   `weights = 1 / igraph::E(graph)$weight`.
#' * `tidygraph::as_tbl_graph()`: the same graph, as a `tbl_graph`.
#' @seealso [tidy()][tidy.mswdro_fit], [row_weights()]
#' @family ways to read a fit
#' @examples
#' sim <- simulate_sites(nodes = 6)
#' fit <- mswdro(sim$sources, sim$target)
#' round(adjacency(fit), 2)
#' edge_table(fit)
#' weights(fit)
#' igraph::strength(as.igraph(fit))
#'
#' signed <- mswdro(~ . | Species, "setosa", data = iris, model = "signed")
#' igraph::cluster_louvain(as.igraph(signed, absolute = TRUE))
#' @export
laplacian <- function(fit) as_laplacian(as_fit(fit), "`fit`")

#' @rdname laplacian
#' @export
precision <- function(fit) as_precision(as_fit(fit), "`fit`")

#' @rdname laplacian
#' @export
partial_correlations <- function(fit) partials_of(precision(fit))

#' @rdname laplacian
#' @export
adjacency <- function(fit) {
  fit <- as_fit(fit)
  model_weights(fit, working_precision(fit))
}

#' @rdname laplacian
#' @export
as.matrix.mswdro_fit <- function(x, ...) adjacency(as_fit(x))

#' @rdname laplacian
#' @export
edge_table <- function(fit, all = FALSE, ..., lag = 0) UseMethod("edge_table")

#' @export
edge_table.default <- function(fit, all = FALSE, ..., lag = 0) {
  fit <- as_fit(fit)
  check_dots_empty(...)
  check_flag(all)
  check_number(lag, min = 0, whole = TRUE)
  columns <- if (lag == 0) edge_columns(fit) else lag_columns(fit, lag)
  if (!all) columns$evidence <- NULL
  weights <- columns$weight
  listed <- which((lag > 0 | lower.tri(weights)) & (all | weights != 0))
  if (!all) listed <- listed[order(-abs(weights[listed]))]
  pairs <- arrayInd(listed, dim(weights))
  table <- data.frame(
    from = fit$nodes[pairs[, 2]], to = fit$nodes[pairs[, 1]],
    lapply(Filter(length, columns), `[`, listed)
  )
  absent <- target_site(fit)$absent
  if (length(absent) > 0) {
    table$unseen <- table$from %in% absent | table$to %in% absent
  }
  table
}

# The columns of edge_table() as matrices, or NULL. A pair's `from` is its
# column.
edge_columns <- function(fit) {
  selection <- fit$details$selection
  list(
    weight = adjacency(fit), probability = fit$probability,
    sign = selection[["sign"]],
    evidence = if (!is.null(selection[["evidence"]])) {
      pairs <- candidate_pairs(fit)
      replace(array("absent", dim(pairs)), pairs, selection$evidence)
    }
  )
}

pair_names <- function(table, directed = FALSE) {
  sprintf(if (directed) "%s->%s" else "%s--%s", table$from, table$to)
}

#' @rdname laplacian
#' @export
as.data.frame.mswdro_fit <- function(x, ..., all = FALSE, lag = 0) {
  edge_table(x, all, lag = lag)
}

#' @rdname laplacian
#' @importFrom stats coef
#' @export
coef.mswdro_fit <- function(object, ...) {
  pairs <- edge_table(object, all = TRUE)
  stats::setNames(pairs$weight, pair_names(pairs))
}

#' @rdname laplacian
#' @importFrom stats weights
#' @export
weights.mswdro_fit <- function(object, ...) object$weights

#' @rdname laplacian
#' @importFrom igraph as.igraph
#' @export
as.igraph.mswdro_fit <- function(x, ..., absolute = FALSE, lag = 0) {
  check_flag(absolute)
  edges <- edge_table(x, lag = lag)
  if (absolute) {
    edges$sign <- sign(edges$weight)
    edges$weight <- abs(edges$weight)
  }
  igraph::graph_from_data_frame(
    edges,
    directed = lag > 0, vertices = data.frame(name = x$nodes)
  )
}

#' @rdname laplacian
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.mswdro_fit <- function(x, ..., # nolint: object_name_linter.
                                    absolute = FALSE, lag = 0) {
  tidygraph::as_tbl_graph(as.igraph(x, absolute = absolute, lag = lag))
}

#' @export
igraph::as.igraph

#' @export
ggplot2::autoplot

count_edges <- function(fit) sum(adjacency(fit) != 0) %/% 2L
