# Methods side by side on the same seeds, for other scripts to source once they
# have `script`.

# `fit` takes a simulation. A slow rival gets fewer `trials`, and `only` names
# the settings that a method can take.
entrant <- function(fit, trials = 20, package = "mswdro", only = NULL) {
  list(fit = fit, trials = trials, package = package, only = only)
}

# A row for each trial: the scores, and the times of the fit on one thread.
run_entrant <- function(entrant, draw, score) {
  force(draw)
  force(score)
  script$trials(entrant$trials, function(i) { # nolint: object_usage_linter.
    sim <- draw()
    loadNamespace(entrant$package)
    time <- system.time(found <- suppressWarnings(entrant$fit(sim)))
    c(score(found, sim), cpu_seconds = sum(time[1:2]), seconds = time[[3]])
  })
}

installed <- function(entrant, name) {
  found <- requireNamespace(entrant$package, quietly = TRUE)
  if (!found) message("Skipped ", name, ": install ", entrant$package, ".")
  found
}

# A row of means for each of the `settings`, which draw simulations, and each of
# the `entrants`. As these may have different numbers of trials, "lead_" columns
# give the first entrant's lead in the `paired` scores on the other's seeds.
contest <- function(settings, entrants, score, paired = NULL) {
  entrants <- entrants[mapply(installed, entrants, names(entrants))]
  do.call(rbind, lapply(names(settings), function(setting) {
    takes <- function(x) is.null(x$only) || setting %in% x$only
    able <- Filter(takes, entrants)
    runs <- lapply(able, run_entrant, settings[[setting]], score)
    runs <- lapply(runs, function(run) {
      if (is.null(paired)) {
        return(run)
      }
      lead <- runs[[1]][seq_len(nrow(run)), paired, drop = FALSE] -
        run[, paired, drop = FALSE]
      cbind(run, `colnames<-`(lead, paste0("lead_", paired)))
    })
    cbind(setting, mean_table(runs, "method")) # nolint: object_usage_linter.
  }))
}

# Of the `cells` of two matrices, where an edge counts only with its sign.
sign_scores <- function(found, truth, cells = lower.tri(truth)) {
  found <- sign(found[cells])
  truth <- sign(truth[cells])
  kept <- sum(found != 0)
  right <- sum(found * truth > 0)
  c(
    f_score = 2 * right / max(kept + sum(truth != 0), 1),
    false = (kept - right) / max(kept, 1), kept = kept
  )
}

# The target's partial correlations at a false discovery rate of 0.1.
kept_edges <- function(sim, ...) {
  fit <- mswdro::mswdro(sim$sources, sim$target, model = "signed", ...)
  as.matrix(mswdro::select_edges(fit, fdr = 0.1))
}

bdgraph <- function(rows, ...) {
  BDgraph::bdgraph(rows, ..., cores = 1, verbose = FALSE)
}
bdgraph_edges <- function(fit) {
  kept <- unclass(BDgraph::select(fit))
  -fit$K_hat * (kept + t(kept))
}
gaussian_edges <- function(rows) bdgraph_edges(bdgraph(scale(rows)))
