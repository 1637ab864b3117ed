# The candidate edges: NULL for all pairs, or a symmetric logical matrix in the
# order of `nodes`. A Laplacian needs them `connected`.
as_mask <- function(mask, nodes, connected = TRUE) {
  if (is.null(mask)) {
    return(NULL)
  }
  if (inherits(mask, "igraph")) {
    mask <- igraph::as_adjacency_matrix(mask, sparse = FALSE)
    mask <- mask + t(mask) > 0
  }
  if (is.data.frame(mask) || inherits(mask, "Matrix")) mask <- as.matrix(mask)
  if (is.matrix(mask) && is.logical(mask)) storage.mode(mask) <- "double"
  mask <- as_square_matrix(mask, "`mask`")
  match_nodes(mask, nodes, "`mask`", "The data")
  mask <- align_square(mask, nodes) != 0
  diag(mask) <- FALSE
  if (!isSymmetric(mask)) {
    abort(c(
      "{.arg mask} is not symmetric: its two entries for
       {.val {nodes[which(mask != t(mask), arr.ind = TRUE)[1, ]]}} differ.",
      i = "Edges have no direction: use {.code mask | t(mask)}."
    ))
  }
  part <- node_components(mask)
  if (connected && max(part) > 1) {
    abort(c(
      "{.arg mask} disconnects the graph into {max(part)} parts: no candidate
       edge joins {.val {nodes[part == which.min(tabulate(part))]}} to the
       rest.",
      i = "Allow an edge between the parts, or fit each part on its own."
    ))
  }
  mask
}
