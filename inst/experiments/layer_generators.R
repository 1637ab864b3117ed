# Simulations with something between the graph and the rows, for other scripts
# to source. The graphs are those of simulate_signed(), and a node has as many
# edges on average whatever the number of `nodes`. All but series_sites() give
# what simulate_signed() gives: `sources`, `target` and its `precision`.

# `change` takes a site's Gaussian rows, of unit variance, and its precision.
changed_sites <- function(change, nodes, n_target, n_source, sources = 5,
                          rewire = 0.3, density = 3.42 / (nodes - 1)) {
  sim <- mswdro::simulate_signed(
    nodes, sources, n_source, n_target, rewire,
    density = min(density, 0.6), units = 0
  )
  site <- function(x, precision) {
    change(sweep(x, 2, sqrt(diag(solve(precision))), "/"), precision)
  }
  sim$sources <- Map(site, sim$sources, sim$source_precisions)
  sim$target <- site(sim$target, sim$precision)
  sim
}

normals <- function(rows, columns) matrix(stats::rnorm(rows * columns), rows)
signs <- function(count, negative) 1 - 2 * (stats::runif(count) < negative)

# Items whose answers are mostly low, as symptoms are, with the thresholds
# shifted at each site. The columns take the `kinds` in turn: a number of
# levels, "count" or "continuous". With `noise`, they are independent.
ordinal_sites <- function(kinds = 4, nodes = 20, n_target = 60, n_source = 400,
                          sources = 5, noise = FALSE) {
  kinds <- rep_len(kinds, nodes)
  lowest <- stats::runif(nodes, -0.3, 0.9)
  rates <- stats::runif(nodes, 0.5, 5)
  observe <- function(z, j) {
    switch(as.character(kinds[j]),
      continuous = z,
      count = stats::qpois(stats::pnorm(z), rates[j]),
      findInterval(z, lowest[j] + 0.6 * (2:as.numeric(kinds[j]) - 2))
    )
  }
  changed_sites(function(z, precision) {
    if (noise) z[] <- stats::rnorm(length(z))
    z <- z + stats::rnorm(1, 0, 0.2)
    for (j in seq_len(nodes)) z[, j] <- observe(z[, j], j)
    z
  }, nodes, n_target, n_source, sources)
}

# Spins of -1 and 1, coded 0 and 1, whose couplings are the graph's partial
# correlations. No latent Gaussian has this distribution. Each row is the end of
# a Gibbs chain of its own.
ising_sites <- function(nodes = 20, n_target = 60, n_source = 400) {
  fields <- stats::runif(nodes, -0.5, 0.1)
  changed_sites(function(z, precision) {
    couplings <- diag(nodes) - stats::cov2cor(precision)
    own <- fields + stats::rnorm(1, 0, 0.05)
    spins <- sign(z)
    for (j in rep(seq_len(nodes), 60)) {
      up <- stats::plogis(2 * (own[j] + spins %*% couplings[, j]))
      spins[, j] <- signs(nrow(z), 1 - up)
    }
    (spins + 1) / 2
  }, nodes, n_target, n_source)
}

# Effects of `count` causes, in the rows, on every node. The first moves all the
# nodes the same way.
cause_effects <- function(count, nodes) {
  sizes <- matrix(stats::runif(count * nodes, 0.4, 1), count, nodes)
  sizes * signs(length(sizes), 0.5 * (row(sizes) > 1))
}

# Unmeasured factors, whose `loadings` differ a little at each site.
hidden_sites <- function(factors = 1, nodes = 20, n_target = 40,
                         n_source = 200, sources = 5, noise = FALSE) {
  loadings <- cause_effects(factors, nodes)
  sim <- changed_sites(function(z, precision) {
    if (noise) z[] <- stats::rnorm(length(z))
    own <- loadings + stats::rnorm(length(loadings), 0, 0.1)
    z + normals(nrow(z), factors) %*% own
  }, nodes, n_target, n_source, sources)
  c(sim, list(loadings = t(loadings)))
}

# A trend and five other causes, which follow the nodes as the columns that
# `covariates` names. `clean` is the simulation before they acted.
covariate_sites <- function(nodes = 20, n_target = 40, n_source = 200) {
  clean <- hidden_sites(0, nodes, n_target, n_source)
  effects <- cause_effects(6, nodes) * c(1, rep(0.5, 5))
  covariates <- c("trend", paste0("cause", 1:5))
  act <- function(z) {
    causes <- cbind(scale(seq_len(nrow(z))), normals(nrow(z), 5))
    colnames(causes) <- covariates
    own <- effects + stats::rnorm(length(effects), 0, 0.1)
    data.frame(z + causes %*% own, causes)
  }
  list(
    sources = lapply(clean$sources, act), target = act(clean$target),
    precision = clean$precision, covariates = covariates, clean = clean
  )
}

# [i, j] is the effect of node i on node j one step later.
shared_lags <- function(nodes) {
  lags <- diag(stats::runif(nodes, 0.2, 0.5))
  count <- round(1.5 * nodes)
  cells <- sample(which(lags == 0), count)
  replace(lags, cells, stats::runif(count, 0.15, 0.35) * signs(count, 0.3))
}

# Moves a share of the effects between nodes, and keeps the series stable.
own_lags <- function(lags, rewire) {
  between <- which(lags != 0 & row(lags) != col(lags))
  from <- between[stats::runif(length(between)) < rewire]
  lags[sample(which(lags == 0), length(from))] <- lags[from]
  lags[from] <- 0
  lags / max(1, Mod(eigen(lags, only.values = TRUE)$values) / 0.9)
}

# People whose graphs and lags are copies of shared ones, with a fifth of each
# moved. Gives lists of their `sites`, `precisions` and `lags`, and the sites
# again as one `diary` with the columns `person` and `beep`, which lacks a share
# `missed` of the beeps. Without `memory` the rows are independent, and with
# `noise` the columns are too. A seed gives the same draws whatever these three.
series_sites <- function(people = 20, rows = 80, nodes = 10, missed = 0,
                         memory = TRUE, noise = FALSE) {
  warmup <- 50
  sim <- changed_sites(
    function(z, precision) z, nodes, 1, rows + warmup, people, 0.2, 3 / nodes
  )
  shared <- shared_lags(nodes)
  lags <- lapply(sim$sources, function(z) {
    own_lags(shared, 0.2) * (memory && !noise)
  })
  sites <- Map(function(z, effects) {
    if (noise) z[] <- stats::rnorm(length(z))
    for (t in 2:nrow(z)) z[t, ] <- z[t, ] + z[t - 1, ] %*% effects
    z[-seq_len(warmup), ]
  }, sim$sources, lags)
  diary <- data.frame(
    person = rep(names(sites), each = rows), beep = seq_len(rows),
    do.call(rbind, sites)
  )
  list(
    sites = sites, precisions = sim$source_precisions, lags = lags,
    diary = diary[stats::runif(nrow(diary)) >= missed, ]
  )
}
