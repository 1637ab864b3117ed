# Binary, ordinal and mixed columns, beside IsingFit, qgraph and BDgraph: on
# simulations, on pure noise, on real items with shuffled copies, and in time.
#   Rscript ordinal.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
for (file in c("edge_scores.R", "contest.R", "layer_generators.R")) {
  source(system.file("experiments", file, package = "mswdro"))
}
report <- function(table, name) print(script$save(table, name, "1 to trials"))
# lintr does not see the sourced files.
# nolint start: object_usage_linter.

ours <- function(family, trials = 20) {
  force(family)
  entrant(function(sim) kept_edges(sim, family = family), trials)
}

# A rival takes one table, and no item that nearly all answer alike.
rival <- function(fit, pooled, ...) {
  force(fit)
  force(pooled)
  entrant(function(sim) {
    rows <- do.call(rbind, c(if (pooled) sim$sources, list(sim$target)))
    varies <- apply(rows, 2, function(x) max(table(x)) < length(x) - 1)
    found <- diag(0, ncol(rows))
    found[varies, varies] <- fit(rows[, varies])
    found
  }, ...)
}
ising_fit <- function(rows) {
  IsingFit::IsingFit(rows, plot = FALSE, progressbar = FALSE)$weiadj
}
polychoric_lasso <- function(rows) {
  correlation <- qgraph::cor_auto(rows, forcePD = TRUE, verbose = FALSE)
  qgraph::EBICglasso(correlation, nrow(rows), verbose = FALSE)
}
copula <- function(rows) bdgraph_edges(bdgraph(rows, method = "gcgm"))
# An iteration of the copula model takes time in the square of the rows, and its
# default 5,000 take ten minutes on the pooled ones. So 300 go on from where the
# Gaussian model's 5,000 end.
short_copula <- function(rows) {
  start <- bdgraph(scale(rows))
  bdgraph_edges(bdgraph(rows, method = "gcgm", iter = 300, g.start = start))
}

binary <- c("binary", "Ising", "binary noise", "epi", "ability")
graphs <- c("binary", "four levels", "mixed", "Ising")
entrants <- list(
  "mswdro, ordinal" = ours("ordinal"),
  "mswdro, rank" = ours("rank", 10),
  "IsingFit, alone" = rival(ising_fit, FALSE, 20, "IsingFit", binary),
  "IsingFit, pooled" = rival(ising_fit, TRUE, 20, "IsingFit", binary),
  "EBICglasso, alone" = rival(polychoric_lasso, FALSE, 10, "qgraph"),
  "EBICglasso, pooled" = rival(polychoric_lasso, TRUE, 10, "qgraph"),
  "BDgraph copula, alone" = rival(copula, FALSE, 3, "BDgraph"),
  "BDgraph copula, pooled" = rival(short_copula, TRUE, 2, "BDgraph", graphs),
  "BDgraph Gaussian, pooled" = rival(gaussian_edges, TRUE, 5, "BDgraph")
)
briefly <- list("mswdro, ordinal" = ours("ordinal", 10))
against_truth <- function(found, sim) sign_scores(found, -sim$precision)

report(contest(list(
  binary = function() ordinal_sites(2),
  "four levels" = function() ordinal_sites(4),
  mixed = function() ordinal_sites(c(2, 4, "count", "continuous")),
  Ising = ising_sites
), entrants, against_truth, "f_score"), "ordinal_accuracy")

report(contest(
  list("binary noise" = function() ordinal_sites(2, noise = TRUE)),
  c(briefly, entrants[-(1:2)]),
  function(found, sim) against_truth(found, sim)["kept"]
), "ordinal_noise")

# Sixteen items and copies of four, shuffled. People with no gaps are dealt at
# random to five sources and a target.
real_items <- function(items) {
  items <- as.matrix(stats::na.omit(items))
  function() {
    sizes <- c(rep(min((nrow(items) - 60) %/% 5, 400), 5), 60)
    rows <- items[sample(nrow(items), sum(sizes)), sample(ncol(items), 16)]
    copies <- apply(rows[, 1:4], 2, sample)
    rows <- cbind(rows, `colnames<-`(copies, paste0("copy", 1:4)))
    sites <- split.data.frame(`rownames<-`(rows, NULL), rep(1:6, sizes))
    list(sources = sites[1:5], target = sites[[6]])
  }
}
on_copies <- function(found, sim) {
  kept <- found != 0 & lower.tri(found)
  c(kept = sum(kept), on_copies = sum(kept[17:20, ]) / max(sum(kept), 1))
}
if (requireNamespace("psychTools", quietly = TRUE)) {
  items <- list(epi = psychTools::epi - 1, ability = psychTools::ability)
  report(contest(
    lapply(items, real_items),
    c(briefly, entrants[c("IsingFit, pooled", "EBICglasso, pooled")]),
    on_copies
  ), "ordinal_shuffled")
} else {
  message("Skipped the real items: install psychTools.")
}

# BDgraph runs a 500th of its default iterations, which all cost the same.
sizes <- c("750 rows" = 750, "3,000 rows" = 3000, "12,000 rows" = 12000)
report(contest(lapply(sizes, function(rows) {
  function() ordinal_sites(4, 25, rows / 5, rows / 5, sources = 4)
}), list(
  "mswdro, ordinal" = ours("ordinal", 1),
  "BDgraph copula, 10 iterations" = rival(function(rows) {
    bdgraph(rows, method = "gcgm", iter = 10)$K_hat
  }, TRUE, 1, "BDgraph", names(sizes)[1:2])
), function(found, sim) NULL), "ordinal_time")
# nolint end
