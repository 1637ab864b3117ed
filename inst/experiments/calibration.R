# Stated against realised rates: of false edges at fdr = 0.1, of 90% intervals,
# of the evidence, and of differences between groups that have none.
#   Rscript calibration.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
for (file in c("edge_scores.R", "layer_generators.R")) {
  source(system.file("experiments", file, package = "mswdro"))
}
report <- function(table, name) print(script$save(table, name, "1 to trials"))

# A larger graph has more edges to count in each trial.
trials <- c("10" = 60, "20" = 50, "50" = 6, "116" = 2)
layer_trials <- c("20" = 20, "50" = 3)
if (script$quick) trials <- layer_trials <- c("10" = 10)

# `truth` holds the weights, as adjacency() would give them.
scores <- function(sparse, truth) {
  pairs <- edge_table(sparse, all = TRUE)
  truth <- truth[lower.tri(truth)]
  truth[abs(truth) < 1e-9] <- 0
  kept <- pairs$weight != 0
  right <- pairs$weight * truth > 0
  ends <- edge_intervals(sparse, 0.9, method = "posterior", all = TRUE)
  covered <- ends$lower <= truth & truth <= ends$upper
  c(
    false_share = sum(kept & !right) / max(sum(kept), 1),
    f_score = 2 * sum(right) / (sum(kept) + sum(truth != 0)),
    cover_kept = mean(covered[kept]), cover_true = mean(covered[truth != 0]),
    present_wrong = mean(truth[pairs$evidence == "present"] == 0),
    absent_wrong = mean(truth[pairs$evidence == "absent"] != 0)
  )
}

weights_of <- function(precision, model) {
  if (model == "signed") -stats::cov2cor(precision) else -precision
}

# The penalties and weights do not bear on the probabilities.
target_scores <- function(sources, target, precision, model, ...) {
  sparse <- suppressWarnings(select_edges(fdr = 0.1, mswdro(
    sources, target,
    epsilon = 0.1, rho = 0.1, weights = rep(1, length(sources) + 1),
    model = model, ...
  )))
  scores(sparse, weights_of(precision, model))
}

draw <- function(model, nodes, ...) {
  simulate <- if (model == "signed") simulate_signed else simulate_sites
  degree <- max(3.42, log(nodes) + 0.5 * (nodes > 20))
  sim <- simulate(nodes, density = degree / (nodes - 1), ...)
  sim$precision <- sim$precision %||% sim$laplacian
  sim$own <- sim$source_precisions %||% sim$source_laplacians
  sim
}
`%||%` <- function(x, y) if (is.null(x)) y else x

# A small target has a row a node, and a large one ten.
central <- function(rows, ...) {
  function(model, nodes) {
    sim <- draw(model, nodes, n_target = rows * nodes, ...)
    target_scores(sim$sources, sim$target, sim$precision, model)
  }
}
# The target has 30% of its edges moved, and the sources `rewire`.
moved <- function(rows, rewire) {
  function(model, nodes) {
    sim <- draw(
      model, nodes,
      n_source = c(rep(200, 5), rows * nodes), rewire = c(rep(rewire, 5), 0.3)
    )
    target_scores(sim$sources[1:5], sim$sources[[6]], sim$own[[6]], model)
  }
}
designs <- list(
  "small target" = central(1), "large target" = central(10),
  "small target, as moved as its sources" = moved(1, 0.3),
  "small target that differs from equal sources" = moved(1, 0),
  "3 like and 6 unlike sources" = function(model, nodes) {
    like <- draw(model, nodes, 3, n_target = 1.5 * nodes, rewire = 0.2)
    unlike <- draw(model, nodes, sources = 6, rewire = 0.2)
    sources <- unname(c(like$sources, unlike$sources))
    target_scores(sources, like$target, like$precision, model)
  },
  "joint fit of 8 sites" = function(model, nodes) {
    sim <- draw(model, nodes, sources = 8, n_source = 3 * nodes, rewire = 0.2)
    joint <- suppressWarnings(mswdro_joint(sim$sources, model = model))
    truths <- lapply(sim$own, weights_of, model)
    rowMeans(mapply(scores, select_edges(joint, fdr = 0.1)$fits, truths), TRUE)
  }
)

layered <- function(make, ...) {
  function(model, nodes) {
    sim <- make(nodes)
    target_scores(sim$sources, sim$target, sim$precision, model, ...)
  }
}
damaged <- function(change) {
  function(nodes) every_site(hidden_sites(0, nodes), change) # nolint
}
series <- function(part) {
  function(model, nodes) {
    sim <- series_sites(8, 4 * nodes, nodes) # nolint: object_usage_linter.
    fits <- select_edges(mswdro_joint(sim$sites, lags = 1), fdr = 0.1)$fits
    found <- mapply(scores, fits, lapply(sim$precisions, weights_of, model))
    if (part == "lags") {
      found[] <- NA
      found[1:2, ] <- mapply(function(fit, truth) {
        effects <- lag_effects(fit)
        diag(effects) <- diag(truth) <- 0
        kept <- sum(effects != 0)
        right <- sum(effects * truth > 0)
        c((kept - right) / max(kept, 1), 2 * right / (kept + sum(truth != 0)))
      }, fits, sim$lags)
    }
    rowMeans(found, TRUE)
  }
}
layers <- list(
  gaps = layered(
    damaged(function(x) replace(x, stats::runif(length(x)) < 0.2, NA)),
    na.action = na.pass
  ),
  "heavy tails" = layered(
    damaged(function(x) x / sqrt(stats::rchisq(nrow(x), 3)))
  ),
  "lost level" = layered(damaged(function(x) x - rowMeans(x))),
  "binary items" = layered(
    function(nodes) ordinal_sites(2, nodes, n_source = 200),
    family = "ordinal"
  ),
  covariates = layered(
    covariate_sites,
    covariates = c("trend", paste0("cause", 1:5))
  ),
  "a hidden factor" = layered(function(n) hidden_sites(1, n), hidden = 1),
  "series: edges" = series("edges"), "series: lags" = series("lags")
)

measure <- function(designs, model, trials) {
  do.call(rbind, lapply(names(trials), function(nodes) {
    runs <- lapply(designs, function(design) {
      trial <- function(i) design(model, as.numeric(nodes))
      script$trials(trials[[nodes]], trial)
    })
    table <- mean_table(runs, "design")
    table$false_se <- sapply(runs, function(x) sqrt(var(x[, 1]) / nrow(x)))
    cbind(model, nodes = as.numeric(nodes), table)
  }))
}
report(rbind(
  measure(designs, "signed", trials), measure(designs, "laplacian", trials),
  measure(layers, "signed", layer_trials)
), "calibration")

report(mean_table(lapply(c("30" = 30, "100" = 100), function(rows) {
  script$trials(if (script$quick) 10 else 40, function(i) {
    sim <- simulate_signed(10, 16, rows, rewire = 0.2, density = 0.3)
    joint <- mswdro_joint(sim$sources, model = "signed")
    found <- edge_differences(joint, fdr = 0.1, groups = rep(1:2, 8))
    c(any_difference = nrow(found) > 0)
  })
}), "rows"), "calibration_groups")
