# Small operations on covariances and graphs.

with_nodes <- function(x, nodes) {
  names <- if (!is.null(nodes)) list(nodes, nodes)
  # Setting them would copy the matrix.
  if (!identical(dimnames(x), names)) dimnames(x) <- names
  x
}

# A copy of a large matrix takes as long as an easy solve.
divided <- function(x, by) if (identical(by, 1)) x else x / by

# (I - J) x (I - J), for a symmetric x.
center_matrix <- function(x) {
  means <- rowMeans(x)
  x - outer(means, means, `+`) + mean(means)
}

# The positive eigenvalues of a matrix on the contrasts, and its pseudoinverse.
contrast_inverse <- function(x) pseudo_inverse(center_matrix(x))

difference_variances <- function(covariance) {
  outer(diag(covariance), diag(covariance), `+`) - 2 * covariance
}

laplacian_of <- function(adjacency) {
  result <- -adjacency
  diag(result) <- rowSums(adjacency)
  result
}

adjacency_of <- function(laplacian) {
  result <- abs(laplacian)
  diag(result) <- 0
  result
}

# Each node's connected component, where non-zero entries are edges.
node_components <- function(x) {
  pairs <- which(x != 0 & lower.tri(x), arr.ind = TRUE)
  graph <- igraph::make_graph(c(t(pairs)), n = ncol(x), directed = FALSE)
  as.integer(igraph::components(graph)$membership)
}

# The root mean square length of a row: the yardstick for every distance.
signal_size <- function(covariance) sqrt(max(sum(diag(covariance)), 0))

top_variance <- function(covariance) max(cpp_spectrum(covariance)$values)

# With `contrasts`, without the part along the constant vector.
project <- function(x, contrasts) if (contrasts) center_matrix(x) else x

# The positive eigenvalues of a covariance, and its pseudoinverse.
pseudo_inverse <- function(x) {
  parts <- cpp_spectrum(x)
  kept <- parts$values > 1e-12 * max(parts$values)
  vectors <- parts$vectors[, kept, drop = FALSE]
  list(
    values = parts$values[kept],
    inverse = crossprod(t(vectors) / sqrt(parts$values[kept]))
  )
}

# Of a list of matrices or vectors of one shape.
mean_matrix <- function(matrices) Reduce(`+`, matrices) / length(matrices)
weighted_sum <- function(parts, weights) Reduce(`+`, Map(`*`, parts, weights))
