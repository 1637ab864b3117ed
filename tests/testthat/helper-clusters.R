# Sources from unrelated graphs, so many of each as `sizes` says, named "a1",
# "a2", "b1" and so on. The `target` has the first graph, whose matrix is
# `truth`.
clustered_sites <- function(sizes = c(2, 4), n_target = 40, signed = TRUE,
                            nodes = 15) {
  simulate <- if (signed) simulate_signed else simulate_sites
  sims <- lapply(sizes, function(size) {
    simulate(nodes, size, 200, n_target, rewire = 0.1, density = 0.25)
  })
  sources <- unlist(lapply(sims, `[[`, "sources"), recursive = FALSE)
  graph <- rep(letters[seq_along(sizes)], sizes)
  names(sources) <- paste0(graph, sequence(sizes))
  list(
    sources = sources, target = sims[[1]]$target,
    truth = sims[[1]]$precision %||% sims[[1]]$laplacian
  )
}
