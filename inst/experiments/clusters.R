# Clusters of sites: what unlike sources cost, in simulations and on real data,
# the subgroups of a joint fit, and what the search costs where there are none.
#   Rscript clusters.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
for (file in c("real_data.R", "edge_scores.R", "layer_generators.R")) {
  source(system.file("experiments", file, package = "mswdro"))
}
`%||%` <- rlang::`%||%`
report <- function(table, name) print(script$save(table, name, "1 to trials"))

# What is compared within a trial gets the same random numbers.
same_draws <- function(code) withr::with_preserve_seed(suppressWarnings(code))

# Sources of 200 rows from unrelated graphs, with a fifth of their edges moved.
# The target has 30 rows of the first graph.
unlike_sources <- function(sizes, model) {
  simulate <- if (model == "signed") simulate_signed else simulate_sites
  script$trials(20, function(i) {
    sims <- lapply(sizes, simulate, nodes = 20, 200, 30, rewire = 0.2)
    like <- sample(rep(seq_along(sizes), sizes)) == 1
    sources <- vector("list", length(like))
    sources[like] <- sims[[1]]$sources
    sources[!like] <- unlist(lapply(sims[-1], `[[`, "sources"), FALSE)
    truth <- sims[[1]]$precision %||% sims[[1]]$laplacian
    fits <- lapply(list(all = sources, like = sources[like]), function(given) {
      same_draws(select_edges(mswdro(given, sims[[1]]$target, model = model)))
    })
    cluster <- site_clusters(fits$all)$cluster
    c(
      exact = all((cluster == cluster[length(cluster)]) == c(like, TRUE)),
      unlist(lapply(fits, signed_scores, truth))
    )
  })
}
sizes <- list(c(6, 3), c(3, 6), c(3, 3, 3), c(1, 6))
names(sizes) <- vapply(sizes, paste, "", collapse = " + ")
report(do.call(rbind, lapply(c("signed", "laplacian"), function(model) {
  cbind(model, mean_table(lapply(sizes, unlike_sources, model), "sources"))
})), "clusters_unlike")

# The other sites are cut into nine sources or more. Three stay as they are, and
# six have their columns relabelled by one permutation. A strong edge has a
# partial correlation above 0.2 in the rest of the target's rows.
relabelled_sources <- function(sites) {
  script$trials(20, function(i) {
    m <- (i - 1) %% length(sites) + 1
    given <- pick_rows(sites[[m]], 30)
    rest <- sites[[m]][-given, ]
    cuts <- ceiling(9 / (length(sites) - 1))
    sources <- unname(sample(unlist(lapply(sites[-m], function(x) {
      split.data.frame(x, seq_len(nrow(x)) %% cuts)
    }), FALSE), 9))
    labels <- sample(colnames(rest))
    sources[4:9] <- lapply(sources[4:9], `colnames<-`, labels)
    partials <- -stats::cov2cor(solve(stats::cov(rest)))
    strong <- lower.tri(partials) & abs(partials) > 0.2
    unlist(lapply(list(all = sources, like = sources[1:3]), function(used) {
      fit <- same_draws(mswdro(used, sites[[m]][given, ], model = "auto"))
      found <- adjacency(same_draws(select_edges(fit)))
      found <- found[colnames(rest), colnames(rest)]
      c(
        strong = mean((sign(found) == sign(partials))[strong]),
        nmse = nodewise_nmse(precision(fit), rest[, fit$nodes])
      )
    }))
  })
}
real <- lapply(real_sites()[c("Sachs", "bfi")], relabelled_sources)
report(mean_table(real, "data"), "clusters_relabelled")

adjusted_rand <- function(a, b) {
  pairs <- function(...) sum(choose(table(...), 2))
  chance <- pairs(a) * pairs(b) / choose(length(a), 2)
  (pairs(a, b) - chance) / ((pairs(a) + pairs(b)) / 2 - chance)
}
mean_f <- function(sparse, truths) {
  mean(mapply(function(...) graph_accuracy(...)[["f_score"]], sparse, truths))
}

# Signed weights as simulate_signed() draws them, with a share of them moved.
moved <- function(weights, rate) {
  from <- which(weights != 0 & stats::runif(length(weights)) < rate)
  to <- sample(which(weights == 0 & lower.tri(weights)), length(from))
  replace(replace(weights, from, 0), to, new_weights(length(to)))
}
new_weights <- function(count) stats::runif(count, 0.3, 1) * signs(count, 0.3)
as_precision <- function(weights) {
  weights <- weights + t(weights)
  diag(ncol(weights)) - weights / tcrossprod(sqrt(rowSums(abs(weights)) + 0.3))
}

# Each group keeps 70% of a common graph, so two groups share half their edges.
# Each person moves a tenth of the group's.
report(mean_table(list("30 people of 60 rows" = script$trials(20, function(i) {
  edges <- unname(simulate_sites(sources = 0)$laplacian < 0)
  common <- edges * lower.tri(edges) * new_weights(length(edges))
  graphs <- replicate(3, moved(common, 0.3), simplify = FALSE)
  group <- sample(rep(1:3, 10))
  truths <- lapply(graphs[group], function(x) as_precision(moved(x, 0.1)))
  sites <- lapply(truths, function(x) normals(60, 20) %*% chol(solve(x)))
  joint <- select_edges(mswdro_joint(sites))
  c(
    adjusted_rand = adjusted_rand(site_clusters(joint)$cluster, group),
    f_score = mean_f(as.list(joint), truths)
  )
})), "setting"), "clusters_groups")

# `fit` takes a simulation and `clusters`, and gives the sparse fit or fits.
one_graph <- function(simulate, fit) {
  script$trials(20, function(i) {
    sim <- simulate()
    runs <- lapply(list(sought = NULL, assumed = 1), function(clusters) {
      time <- system.time(sparse <- same_draws(fit(sim, clusters)), FALSE)
      fits <- if (is.null(sim$truths)) list(sparse) else as.list(sparse)
      truths <- sim$truths %||% list(sim$precision %||% sim$laplacian)
      c(
        one_cluster = nlevels(site_clusters(sparse)$cluster) == 1,
        f_score = mean_f(fits, truths), cpu_seconds = sum(time[1:2])
      )
    })
    c(sought = runs$sought, assumed = runs$assumed[-1])
  })
}
of_target <- function(...) {
  function(sim, clusters) {
    select_edges(mswdro(sim$sources, sim$target, ..., clusters = clusters))
  }
}
of_all <- function(...) {
  function(sim, clusters) {
    select_edges(mswdro_joint(sim$sites, ..., clusters = clusters))
  }
}
report(mean_table(list(
  "the paper's protocol" = one_graph(simulate_sites, of_target()),
  "the signed protocol" = one_graph(simulate_signed, of_target(model = "auto")),
  "items of four levels" = one_graph(
    ordinal_sites, of_target(family = "ordinal")
  ),
  "20 sites of 15 rows" = one_graph(function() {
    sim <- simulate_signed(20, 20, 15, rewire = 0.2)
    list(sites = sim$sources, truths = sim$source_precisions)
  }, of_all(model = "signed")),
  "30 series of 40 rows" = one_graph(function() {
    sim <- series_sites(30, 40)
    list(sites = sim$sites, truths = sim$precisions)
  }, of_all(lags = 1))
), "setting"), "clusters_one")
