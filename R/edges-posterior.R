# From a fit to the posterior of its edges, as sample_edges() describes it.

# The posterior of the target of `fit`, or else of the shared graph, with the
# `sources`' and the number of `sweeps`.
edge_posterior <- function(fit, sweeps) {
  doubted <- isTRUE(fit$choice$doubted) && inherits(fit, "mswdro_laplacian")
  model <- if (doubted) as_model("signed") else fit
  data <- if (doubted) model_sites(model, fit) else fit
  sweeps <- sweeps %||% model_sweeps(model, length(fit$nodes))
  sources <- seq_along(source_sites(fit))
  found <- sample_edges(model, data, length(sources) + 1, sweeps)
  posterior <- found$shared
  if (!is.null(fit$target)) posterior <- found$sites[[fit$target]]
  if (doubted && !is.null(fit$target)) {
    scale <- target_site(data)$scale / target_site(fit)$scale
    rescaled <- posterior$covariance * tcrossprod(scale)
    posterior$covariance <- center_matrix(rescaled)
    # They are partial correlations, and no Laplacian's weights.
    posterior$draws <- NULL
  }
  posterior$covariance <- posterior$covariance %||% ball_centre(fit)
  c(posterior, list(
    sources = found$sites[sources], sweeps = sweeps, borrowed = doubted
  ))
}

# The posterior mean weights of the candidate pairs of one of a joint fit's
# fits. A sparse one keeps them beside its own.
mean_weights <- function(fit) {
  fit$details$posterior$weights %||% adjacency(fit)[candidate_pairs(fit)]
}

# A row for each candidate pair, and a column for each of the posteriors.
posterior_columns <- function(posteriors, field, count) {
  matrix(
    vapply(posteriors, `[[`, numeric(count), field), count, length(posteriors),
    dimnames = list(NULL, names(posteriors))
  )
}

source_agreement <- function(sources, edge) {
  if (ncol(sources) == 0) {
    return(NULL)
  }
  share <- function(of) colSums(sources * of) / max(sum(of), 1e-12)
  data.frame(
    site = colnames(sources), edges = colSums(sources), hit_rate = share(edge),
    false_alarm_rate = share(1 - edge), row.names = NULL
  )
}

# Monte Carlo error alone almost never puts two chains this far apart. Returns
# the number of pairs that it warned of.
warn_disagreement <- function(posteriors, sweeps) {
  of <- function(field) unlist(lapply(posteriors, `[[`, field), FALSE, FALSE)
  apart <- sum(abs(of("gap")) > 0.6)
  if (apart > max(1, 0.05 * sum(of("probability")))) {
    warn(c(
      "The sampler's chains disagree about {apart} pairs, whose probabilities
       cannot be trusted.",
      i = "Run it longer, with {.code sweeps = {format(5 * sweeps, scientific =
           FALSE)}}, or drop columns that nearly copy others."
    ), class = c("mswdro_chain_warning", "mswdro_convergence_warning"))
    return(apart)
  }
  0
}

# The weights of the candidates `wanted`, with a row for each and a column for
# each draw.
draw_matrix <- function(draws, wanted) {
  result <- matrix(0, length(wanted), length(draws$ends))
  at <- cbind(
    match(draws$pair + 1L, wanted),
    rep(seq_along(draws$ends), diff(c(0L, draws$ends)))
  )
  known <- !is.na(at[, 1])
  result[at[known, , drop = FALSE]] <- draws$weight[known]
  result
}
