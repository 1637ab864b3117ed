#' Simulate a target and related sources
#'
#' The paper's synthetic protocol. The target's graph is drawn at random. Each
#' source moves each of its edges, with probability `rewire`, to a random free
#' pair of nodes, and draws all of its weights anew. A row is
#' \eqn{N(0, L^+)} for the site's Laplacian \eqn{L}, plus white noise.
#'
#' Every graph is connected. One that is not is drawn again, and after 100
#' draws its parts are joined by random edges.
#'
#' @param nodes A whole number, ignored if `graph` is an igraph graph.
#' @param sources A whole number of sources. If it is not given, a longer
#'   `rewire` or `n_source` sets it.
#' @param n_source A numeric vector: the rows of each source, or of all.
#' @param n_target A whole number: the target's rows.
#' @param rewire A numeric vector of rates between 0 and 1, for each source or
#'   for all.
#' @param graph A string, `"erdos_renyi"`, `"barabasi_albert"` (two edges per
#'   new node) or `"block"` (four blocks, with edges ten times as likely inside
#'   as between); or a connected undirected igraph graph, whose node names and
#'   `weight` attribute are kept.
#' @param density A number: the expected share of pairs that are edges, for
#'   `"erdos_renyi"` and `"block"`.
#' @param edge_weights A numeric vector, the two ends of a uniform distribution;
#'   or a function that draws a given number of positive weights.
#' @param noise A number: the noise's standard deviation.
#' @return A list with `sources` (a named list of numeric matrices), `target` (a
#'   numeric matrix), `laplacian` (the target's, a numeric matrix) and
#'   `source_laplacians` (a list of numeric matrices).
#' @family simulators
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(rewire = c(0.1, 0.1, 0.9))
#' dim(sim$target)
#' simulate_sites(graph = igraph::make_ring(4), sources = 1)$laplacian
#' @export
simulate_sites <- function(nodes = 20, sources = 5, n_source = 200,
                           n_target = 20, rewire = 0.3, graph = "erdos_renyi",
                           density = 0.18, edge_weights = c(0.3, 1),
                           noise = 0.05) {
  longest <- max(length(rewire), length(n_source))
  if (missing(sources) && longest > 1) sources <- longest
  check_number(sources, min = 0, whole = TRUE)
  check_number(n_target, min = 1, whole = TRUE)
  check_number(noise, min = 0)
  rewire <- one_each(rewire, sources, "source", min = 0, max = 1)
  n_source <- one_each(n_source, sources, "source", min = 1, whole = TRUE)
  draw_weights <- weight_sampler(edge_weights)

  graph <- target_graph(graph, nodes, density)
  names <- as.character(
    igraph::vertex_attr(graph, "name") %||% default_nodes(igraph::vcount(graph))
  )
  check_node_names(names, "`graph`")
  weigh <- function(graph, weights = NULL) {
    ends <- igraph::as_edgelist(graph, names = FALSE)
    adjacency <- matrix(0, length(names), length(names))
    adjacency[ends] <- weights %||% draw_weights(nrow(ends))
    with_nodes(laplacian_of(adjacency + t(adjacency)), names)
  }
  truth <- weigh(graph, igraph::edge_attr(graph, "weight"))
  laplacians <- lapply(rewire, function(rate) {
    weigh(connected_draw(function() rewire_graph(graph, rate)))
  })
  names(laplacians) <- sprintf("source%d", seq_len(sources))
  list(
    sources = Map(draw_signals, laplacians, n_source, noise),
    target = draw_signals(truth, n_target, noise),
    laplacian = truth, source_laplacians = laplacians
  )
}

# A number for each of `count` sources or sites.
one_each <- function(x, count, what, ..., arg = deparse1(substitute(x))) {
  if (!length(x) %in% c(1, count)) {
    abort("{.arg {arg}} must have 1 value or {count}, one per {what}, not
           {length(x)}.")
  }
  for (value in x) check_number(value, ..., arg = arg)
  rep_len(x, count)
}

weight_sampler <- function(edge_weights) {
  if (!is.function(edge_weights)) {
    if (!are_positive(edge_weights, 2) || is.unsorted(edge_weights)) {
      abort("{.arg edge_weights} must be a function, or two positive numbers in
             ascending order.")
    }
    return(function(n) stats::runif(n, edge_weights[1], edge_weights[2]))
  }
  function(n) {
    drawn <- edge_weights(n)
    if (!are_positive(drawn, n)) {
      abort("{.code edge_weights({n})} must return {n} positive numbers.")
    }
    drawn
  }
}

# Rows from N(0, L^+), plus noise. With one node held at zero, the rest of L is
# an ordinary precision matrix; centring each row then gives the pseudoinverse.
draw_signals <- function(laplacian, rows, noise = 0) {
  x <- cbind(0, draw_gaussian(laplacian[-1, -1, drop = FALSE], rows))
  x <- x - rowMeans(x) + stats::rnorm(length(x), sd = noise)
  colnames(x) <- colnames(laplacian)
  x
}
