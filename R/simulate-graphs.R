# The connected, unweighted graphs behind simulate_sites().

target_graph <- function(graph, nodes, density) {
  if (inherits(graph, "igraph")) {
    return(check_user_graph(graph))
  }
  check_choice(graph, c("erdos_renyi", "barabasi_albert", "block"))
  check_number(nodes, min = if (graph == "block") 4 else 2, whole = TRUE)
  check_number(density, min = 0, max = 1)
  check_size(nodes)
  connected_draw(function() {
    switch(graph,
      erdos_renyi = igraph::sample_gnp(nodes, density),
      barabasi_albert = igraph::sample_pa(nodes, m = 2, directed = FALSE),
      block = block_graph(nodes, density)
    )
  })
}

check_user_graph <- function(graph) {
  weights <- igraph::edge_attr(graph, "weight")
  faults <- c(
    "has fewer than 2 nodes" = igraph::vcount(graph) < 2,
    "is directed" = igraph::is_directed(graph),
    "has loops or repeated edges" = !igraph::is_simple(graph),
    "is not connected" = !igraph::is_connected(graph),
    "has weights that are not positive numbers" =
      !is.null(weights) && !are_positive(weights, length(weights))
  )
  if (any(faults)) {
    abort(c(
      "{.arg graph} {names(which(faults))[1]}.",
      i = "It must be simple, undirected and connected."
    ))
  }
  graph
}

block_graph <- function(nodes, density) {
  sizes <- tabulate(even_runs(nodes, 4))
  inside <- sum(choose(sizes, 2)) / choose(nodes, 2)
  between <- density / (1 + 9 * inside)
  igraph::sample_sbm(nodes, pmin(between * (1 + 9 * diag(4)), 1), sizes)
}

rewire_graph <- function(graph, rate) {
  nodes <- igraph::vcount(graph)
  edges <- igraph::as_adjacency_matrix(graph, sparse = FALSE) != 0
  pairs <- which(lower.tri(edges))
  present <- pairs[edges[pairs]]
  kept <- present[stats::runif(length(present)) >= rate]
  free <- setdiff(pairs, kept)
  added <- free[sample.int(length(free), length(present) - length(kept))]
  ends <- arrayInd(c(kept, added), dim(edges))
  igraph::make_graph(c(t(ends)), n = nodes, directed = FALSE)
}

connected_draw <- function(draw) {
  for (attempt in seq_len(100)) {
    graph <- draw()
    if (igraph::is_connected(graph)) {
      return(graph)
    }
  }
  part <- igraph::components(graph)$membership
  pick <- function(candidates) candidates[sample.int(length(candidates), 1)]
  bridges <- vapply(seq(2, max(part)), function(k) {
    c(pick(which(part == k)), pick(which(part < k)))
  }, numeric(2))
  igraph::add_edges(graph, c(bridges))
}
