# Values that run over a fit's candidate pairs.

candidate_pairs <- function(fit) {
  lower.tri(diag(length(fit$nodes))) & (fit$mask %||% TRUE)
}

# A symmetric matrix from the values of the candidate pairs.
pair_matrix <- function(values, fit) {
  result <- matrix(0, length(fit$nodes), length(fit$nodes))
  result[candidate_pairs(fit)] <- values
  with_nodes(result + t(result), fit$nodes)
}

# `gap` is the difference between two halves of the draws.
sampling_error <- function(probability, gap) {
  open <- abs(probability - 0.5) < 0.4
  sqrt(sum(gap[open]^2) / max(sum(open), 1)) / 2
}
