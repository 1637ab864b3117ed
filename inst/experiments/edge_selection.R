# The accuracy and error control of select_edges() on Laplacian data.
# Usage: Rscript edge_selection.R [output folder]

library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "edge_scores.R", package = "mswdro"))

save_table <- function(table, name) {
  numbers <- vapply(table, is.double, NA)
  table[numbers] <- lapply(table[numbers], round, 3)
  print(script$save(table, paste0("edge_", name), "1 to trials"))
}

# One row of means for each design, a function that draws one problem.
trial_means <- function(designs, trials, measure) {
  mean_table(Map(function(design, count) {
    script$trials(count, function(i) suppressWarnings(measure(design())))
  }, designs, trials), "setting")
}

design <- function(...) function() simulate_sites(...)

f_score <- function(fit, sim) graph_accuracy(fit, sim$laplacian)[["f_score"]]

# The threshold is chosen on the truth, so no user can do better.
best_threshold_f <- function(fit, sim) {
  weights <- coef(fit)
  real <- sim$laplacian[lower.tri(sim$laplacian)][order(-weights)] < 0
  scores <- 2 * cumsum(real) / (seq_along(real) + sum(real))
  max(scores[seq_len(sum(weights > 0))])
}

against_dense <- function(sim) {
  dense <- mswdro(sim$sources, sim$target)
  sparse <- select_edges(dense)
  auto <- select_edges(mswdro(sim$sources, sim$target, model = "auto"))
  error <- function(fit) graph_accuracy(fit, sim$laplacian)[["relative_error"]]
  c(
    signed_scores(sparse, sim$laplacian),
    auto_f = f_score(auto, sim),
    f_rule_f = f_score(select_edges(dense, rule = "f_score"), sim),
    dense_best_f = best_threshold_f(dense, sim),
    relative_error = error(sparse), dense_relative_error = error(dense),
    disconnected = max(sparse$details$selection$component) > 1
  )
}

save_table(trial_means(list(
  "r = 0" = design(rewire = 0),
  "5 rows" = design(n_target = 5),
  "20 rows" = design(),
  "100 rows" = design(n_target = 100),
  "r = 0.5" = design(rewire = 0.5),
  "r = (.1, .1, .5, .9, .9)" = design(rewire = c(0.1, 0.1, 0.5, 0.9, 0.9))
), 100, against_dense), "protocol")

save_table(trial_means(list(
  "r = 1" = design(rewire = 1, n_target = 100),
  "sources share another graph" = function() {
    sim <- simulate_sites(n_target = 100)
    sim$sources <- simulate_sites(rewire = 0)$sources
    sim
  }
), 50, function(sim) {
  c(
    f_score = f_score(select_edges(mswdro(sim$sources, sim$target)), sim),
    target_alone_f = f_score(select_edges(mswdro(NULL, sim$target)), sim)
  )
}), "unrelated")

save_table(trial_means(list(
  "Barabasi-Albert" = design(graph = "barabasi_albert"),
  "blocks" = design(graph = "block"),
  "log-normal weights" = design(edge_weights = rlnorm),
  "exponential weights" = design(edge_weights = rexp),
  "units times 1000" = function() {
    sim <- simulate_sites()
    list(
      sources = lapply(sim$sources, `*`, 1000), target = 1000 * sim$target,
      laplacian = sim$laplacian / 1e6
    )
  },
  "density 0.5" = design(density = 0.5),
  "sources of 20 rows" = design(n_source = 20),
  "one source" = design(sources = 1),
  "10 nodes" = design(nodes = 10),
  "50 nodes, density 0.08" = design(nodes = 50, density = 0.08),
  "50 nodes, density 0.18" = design(nodes = 50),
  "116 nodes, density 0.05" = design(nodes = 116, density = 0.05),
  "116 nodes, density 0.18" = design(nodes = 116)
), rep(c(30, 10, 3), c(9, 2, 2)), against_dense), "other_graphs")

# A quarter of the columns are in another unit.
other_unit <- function(factor) {
  function() {
    sim <- simulate_sites()
    scale <- function(x) t(t(x) * rep(c(factor, 1), c(5, 15)))
    sim$sources <- lapply(sim$sources, scale)
    sim$target <- scale(sim$target)
    sim
  }
}
save_table(trial_means(lapply(c("1" = 1, "3" = 3, "10" = 10), other_unit), 30,
  measure = function(sim) {
    vapply(c(as_given = FALSE, standardized = TRUE), function(standardize) {
      fit <- mswdro(sim$sources, sim$target, standardize = standardize)
      f_score(select_edges(fit), sim)
    }, 1)
  }
), "units")

# How often a 90% interval holds the weight of a true edge.
save_table(trial_means(list(
  "20 rows" = design(nodes = 10, density = 0.3),
  "200 rows" = design(nodes = 10, density = 0.3, n_target = 200)
), 10, function(sim) {
  dense <- mswdro(sim$sources, sim$target)
  truth <- -sim$laplacian[lower.tri(sim$laplacian)]
  sparse <- select_edges(dense)
  covered <- function(fit, ...) {
    table <- edge_intervals(fit, level = 0.9, all = TRUE, ...)
    mean((table$lower <= truth & truth <= table$upper)[truth > 0])
  }
  c(
    dense = covered(dense, replicates = 59),
    selected = covered(sparse, replicates = 59, method = "bootstrap"),
    posterior = covered(sparse, method = "posterior")
  )
}), "coverage")
