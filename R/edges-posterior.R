# From sites to the posterior of their edges.
#
# A site's posterior is a list. Over the candidate pairs run `probability`, that
# of a `negative` edge, the `gap` between two halves of the sweeps, and an
# `estimate` of the weight. It has the mean `precision` and `covariance` in
# working units, and `draws` of the weights.

# Returns the `sites`' posteriors, in full from the `first` on, that of the
# `shared` graph, and the `changes` between `ordered` sites. `data` is a fit, or
# comes from model_sites().
sample_edges <- function(model, data, first, sweeps, draws = 200,
                         ordered = FALSE) {
  count <- length(data$sites)
  check_memory(
    "Sampling", length(data$nodes),
    12 + count * (10 + 30 * ordered) + 8 * (count - first + 1),
    "Use fewer nodes, or fewer sites or windows."
  )
  pairs <- candidate_pairs(data)
  units <- vapply(data$sites, model_unit, 1, model = model, pairs = pairs)
  evidence <- Map(
    site_evidence, limit_lacking(data$sites), units, list(pairs), data$center
  )
  plan <- list(
    sweeps = sweeps, seed = new_seeds(1), draws = draws %/% 2, ordered = ordered,
    membership = cluster_membership(data)
  )
  result <- cpp_edge_posterior(
    model$model, evidence, first - 1, data$mask, plan, core_control()
  )
  in_units <- function(site, unit) {
    if (length(site$negative) == 0) site$negative <- 0 * site$probability
    if (length(site$covariance) > 0) {
      seen <- model_view(model, (site$covariance + t(site$covariance)) / 2)
      site$covariance <- with_nodes(unit * seen, data$nodes)
      site$precision <- with_nodes(site$precision / unit, data$nodes)
      site$draws$weight <- site$draws$weight / unit
    } else {
      site[c("estimate", "precision", "covariance", "draws")] <- NULL
    }
    site
  }
  list(
    sites = stats::setNames(Map(in_units, result$sites, units), names(units)),
    shared = in_units(result$shared, 1), changes = result$changes,
    clusters = lapply(result$clusters, in_units, 1)
  )
}

# A site has an absent node's moments from the others. If it counted for far
# more rows than they have, it would take their noise for certain edges. A lower
# limit than three times as many loses true ones.
limit_lacking <- function(sites) {
  rows <- effective_rows(sites)
  lapply(sites, function(site) {
    for (node in site$absent) {
      saw <- vapply(sites, function(other) !node %in% other$absent, TRUE)
      site$n_effective <- min(site$n_effective, 3 * sum(rows[saw]))
    }
    site
  })
}

# What a sampler needs from a site, in the given `unit` of variance. It draws
# the gaps itself where it has the rows, and otherwise counts the site for less.
site_evidence <- function(site, unit, pairs, center) {
  seen <- !names(site$mean) %in% site$absent
  gaps <- if (!is.null(site$rows) && is.null(site$level)) {
    lapply(seq_along(seen), function(j) {
      which(is.na(site$rows[, j]) & seen[j]) - 1L
    })
  }
  drawn <- sum(lengths(gaps)) > 0
  information <- if (drawn) {
    student_information(site$df %||% Inf, sum(seen))
  } else {
    site$information %||% 1
  }
  list(
    covariance = site$covariance / unit,
    freedom = max(site$n_effective * information - center, 1),
    rows = if (drawn) working_rows(site, center) / sqrt(unit),
    gaps = if (drawn) gaps else list(), level = site$level,
    informed = if (!all(seen)) tcrossprod(seen)[pairs]
  )
}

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

# Monte Carlo error alone almost never puts two chains this far apart.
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
  }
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
