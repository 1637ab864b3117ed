# From a fit's sites to edge probabilities, and from kept edges to weights.

candidate_pairs <- function(fit) {
  lower.tri(fit$laplacian) & (fit$mask %||% TRUE)
}

# A symmetric matrix from the values of the candidate pairs.
pair_matrix <- function(values, fit) {
  result <- 0 * fit$laplacian
  result[candidate_pairs(fit)] <- values
  abs(result + t(result))
}

# What the likelihood needs from a site. Its `unit` is the variance of a typical
# node's difference from its nearest neighbour.
site_evidence <- function(site, fit) {
  pairs <- candidate_pairs(fit)
  spread <- difference_variances(site$covariance)
  varies <- (pairs | t(pairs)) & spread > 1e-12 * diag(site$covariance)
  if (!any(varies)) {
    abort(c(
      "{site_place(site$name)} says nothing about edges: its columns differ
       only by constants.",
      i = "Leave it out."
    ))
  }
  nearest <- apply(ifelse(varies, spread, Inf), 1, min)
  unit <- stats::median(nearest[is.finite(nearest)])
  list(
    # The floor bounds the weight between two columns that are equal here, and
    # the rounding gives the sampler the same numbers in any units.
    spread = pmax(signif(spread[pairs] / unit, 7), 1e-6), unit = unit,
    freedom = max(site$n_effective - fit$center, 1)
  )
}

# Returns the matrices `probability` and `covariance`, the `sampling_error`, and
# `sources`: a row per candidate pair and a column of probabilities per source.
edge_posterior <- function(fit, sweeps, threads) {
  sources <- lapply(source_sites(fit), site_evidence, fit)
  target <- if (!is.null(fit$target)) site_evidence(target_site(fit), fit)
  result <- cpp_edge_posterior(
    sources, target, fit$mask, length(fit$nodes), sweeps,
    sample.int(.Machine$integer.max, 1), core_control(threads)
  )
  covariance <- if (is.null(target)) {
    ball_centre(fit, threads)
  } else {
    target$unit * center_matrix((result$inverse + t(result$inverse)) / 2)
  }
  list(
    probability = pair_matrix(result$probability, fit),
    covariance = with_nodes(covariance, fit$nodes),
    sources = `colnames<-`(result$sources, names(sources)),
    sampling_error = sampling_error(result$probability, result$gap)
  )
}

# `gap` is the difference between two halves of the draws.
sampling_error <- function(probability, gap) {
  open <- abs(probability - 0.5) < 0.4
  sqrt(sum(gap[open]^2) / max(sum(open), 1)) / 2
}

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

# The maximum-likelihood Laplacian with the `kept` edges, one connected
# component at a time. Returns `laplacian` and `convergence`.
fit_on_edges <- function(covariance, kept, component) {
  weights <- 0 * kept
  runs <- list()
  for (part in which(tabulate(component) > 1)) {
    inside <- component == part
    solution <- solve_laplacian(
      covariance[inside, inside],
      mask = kept[inside, inside]
    )
    weights[inside, inside] <- adjacency_of(solution$laplacian)
    runs <- c(runs, list(solution$convergence))
  }
  # A kept edge stays an edge: it carries at least a thousandth of the current
  # between its ends.
  least <- 1e-3 / difference_variances(covariance)[kept]
  weights[kept] <- pmax(weights[kept], least)
  worst <- which.max(vapply(runs, `[[`, 1, "kkt"))
  list(
    laplacian = laplacian_of(weights),
    convergence = if (length(runs) > 0) {
      runs[[worst]][c("converged", "iterations", "kkt", "solver")]
    }
  )
}
