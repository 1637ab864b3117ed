# From a fit's sites to edge probabilities, and from kept edges to weights.

source_agreement <- function(fit, posterior) {
  sources <- posterior$sources
  if (ncol(sources) == 0) {
    return(NULL)
  }
  edge <- posterior$probability[candidate_pairs(fit)]
  share <- function(of) colSums(sources * of) / max(sum(of), 1e-12)
  data.frame(
    site = colnames(sources), edges = colSums(sources), hit_rate = share(edge),
    false_alarm_rate = share(1 - edge), row.names = NULL
  )
}

# Returns the matrices `probability` and `covariance`, the `sampling_error`, and
# `sources`: a row per candidate pair and a column of probabilities per source.
edge_posterior <- function(fit, sweeps, threads) {
  result <- model_posterior(fit, fit, sweeps, threads)
  covariance <- result$covariance %||% ball_centre(fit, threads)
  list(
    probability = pair_matrix(result$probability, fit),
    covariance = with_nodes(covariance, fit$nodes),
    sources = `colnames<-`(result$sources, names(source_sites(fit))),
    sampling_error = sampling_error(result$probability, result$gap)
  )
}
