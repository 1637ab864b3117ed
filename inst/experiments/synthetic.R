# Every synthetic experiment of section VI-A of "Multi-Source Wasserstein
# Distributionally Robust Graph Learning" (Peng, Xia, Zhong and Shen).
#   Rscript synthetic.R [output folder] [--quick]
# It writes the tables, and then their figures into the folder's `figures`.
# The same command resumes a run that was cut off; delete the folder's
# `checkpoint` to start again. Trials follow future::plan(): set the environment
# variable R_FUTURE_PLAN=multisession for all local cores, or call plan() and
# then source() this file for a cluster.
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
quick <- script$quick
folder <- script$folder
checkpoint <- file.path(folder, "checkpoint")
dir.create(checkpoint, showWarnings = FALSE)
options(mswdro.threads = 1)

seed <- 2026
trials <- if (quick) 2 else 50
families <- c("erdos_renyi", "barabasi_albert", "block")
nodes <- if (quick) 8 else 20
# Quick mode keeps the two ends of every sweep.
sweep <- function(...) if (quick) range(c(...)) else c(...)

# Evaluates `code` under a seed of its own, unless an earlier run already has.
kept <- function(name, code) {
  path <- file.path(checkpoint, paste0(name, ".rds"))
  if (!file.exists(path)) {
    message(format(Sys.time(), "%H:%M:%S "), name)
    set.seed(seed + sum(utf8ToInt(name) * seq_len(nchar(name))))
    saveRDS(code, paste0(path, ".partial"))
    file.rename(paste0(path, ".partial"), path)
  }
  readRDS(path)
}

save_table <- function(table, name) {
  script$save(table, paste0("synthetic_", name), seed)
}

stack <- function(items, rows) do.call(rbind, lapply(items, rows))

draw <- function(graph = "erdos_renyi", n_target = 20, rewire = 0.3,
                 sources = 5, size = nodes) {
  mswdro::simulate_sites(size, sources, 200, n_target, rewire, graph)
}

draw_corpus <- function(instance) {
  lapply(seq_len(if (quick) 4 else 200), function(i) instance())
}

train_network <- function(corpus, ...) {
  train_unrolled(corpus, steps = if (quick) 2 else 400, ...)
}

train_peer <- function(method, corpus, ...) {
  learned <- method %in% c("wdro_gl", "glad", "l2g", "deepgraph")
  brief <- if (quick) c(list(budget = 2), if (learned) list(steps = 2))
  do.call(train_baseline, c(list(method, corpus, ...), brief))
}

# Every method is trained or tuned once per family, on the same instances, which
# cover the sweeps. Edge thresholds are validated anew for each setting.
mixed_corpus <- function(graph) {
  kept(paste0("corpus-", graph), draw_corpus(function() {
    draw(
      graph, sample(c(5, 10, 20, 50, 100), 1), runif(1, 0, 0.5),
      sample(c(2, 3, 5, 8), 1)
    )
  }))
}

fused <- function(fusion) {
  force(fusion)
  function(sources, target) {
    mswdro::mswdro(sources, target, model = "laplacian", fusion = fusion)
  }
}

trained_methods <- function(graph) {
  peers <- c(
    "WDRO-GL" = "wdro_gl", MUGL = "mugl", "GLE-ADMM" = "gle_admm",
    SigRep = "sigrep", L2G = "l2g", GLAD = "glad", DeepGraph = "deepgraph"
  )
  corpus <- mixed_corpus(graph)
  c(
    list(
      "Sparse MS-WDRO" = function(sources, target) {
        mswdro::select_edges(suppressWarnings(
          mswdro::mswdro(sources, target),
          classes = "mswdro_model_warning"
        ))
      },
      "Unrolled MS-WDRO" = kept(
        paste0("network-", graph), train_network(corpus, weighting = "distance")
      ),
      "MS-WDRO" = fused("barycenter")
    ),
    lapply(peers, function(method) {
      kept(paste0(method, "-", graph), train_peer(method, corpus))
    })
  )
}

# A row per setting and method, with a mean and a standard error per measure.
compare <- function(name, methods, settings) {
  long <- kept(name, as.data.frame(compare_methods(
    methods, draw, trials, settings,
    validation = if (quick) 1 else 10, checkpoint = file.path(checkpoint, name)
  )))
  keys <- c(names(settings), "method", "failed")
  wide <- long[long$measure == "seconds", keys]
  for (measure in c("f_zero", "f_selected", "relative_error", "seconds")) {
    rows <- long$measure == measure
    wide[paste0(measure, c("", "_se"))] <- long[rows, c("mean", "se")]
  }
  cbind(wide, trials)
}

# Target size, heterogeneity and number of sources --------------------------

settings <- unique(rbind(
  data.frame(
    n_target = sweep(5, 10, 20, 30, 50, 100), rewire = 0.3, sources = 5
  ),
  data.frame(n_target = 20, rewire = sweep(0:5 / 10), sources = 5),
  data.frame(n_target = 20, rewire = 0.3, sources = sweep(1, 2, 3, 5, 8, 12))
))
save_table(stack(families, function(graph) {
  some <- if (quick) settings[match(graph, families) * 2 - 0:1, ] else settings
  methods <- trained_methods(graph)
  table <- compare(paste0("sweeps-", graph), methods, cbind(graph, some))
  table[!startsWith(names(table), "seconds")]
}), "sweeps")

# The ablation, with the paper's weights by position ------------------------

save_table(stack(families, function(graph) {
  variants <- list(
    Full = kept(
      paste0("position-", graph),
      train_network(draw_corpus(function() draw(graph)))
    ),
    "No unrolling" = fused("barycenter"), "Linear fusion" = fused("linear"),
    Pooled = fused("pooled"),
    "Target only" = function(sources, target) {
      mswdro::mswdro(NULL, target, model = "laplacian")
    }
  )
  compare(
    paste0("ablation-", graph), variants, data.frame(graph, n_target = c(20, 5))
  )
}), "ablation")

# The learned schedules, with sources of unequal use ------------------------

save_table(stack(families, function(graph) {
  network <- kept(paste0("schedule-", graph), train_network(
    draw_corpus(function() draw(graph, rewire = c(0.1, 0.1, 0.5, 0.9, 0.9)))
  ))
  cbind(graph, coef(network))
}), "schedules")

# Excess risk over the best Laplacian for the target's law ------------------

excess_risk <- function(trial, graph, n_target, draw) {
  sim <- draw(graph, n_target)
  size <- ncol(sim$target)
  law <- mswdro::site_summary(
    covariance = solve(sim$laplacian + 1 / size) + diag(0.05^2, size), n = 1e6
  )
  risk <- function(fit) size * mswdro::heldout_loss(fit, law)
  risk(mswdro::mswdro(sim$sources, sim$target, model = "laplacian")) -
    risk(mswdro::wdro_laplacian(law))
}

save_table(stack(families, function(graph) {
  stack(sweep(10, 20, 50, 100, 200, 500, 1000), function(n_target) {
    risks <- kept(paste0("risk-", graph, n_target), future.apply::future_sapply(
      seq_len(trials), excess_risk, graph, n_target, draw,
      future.seed = TRUE, future.globals = list(nodes = nodes)
    ))
    data.frame(
      graph, n_target,
      excess_risk = mean(risks), se = sd(risks) / sqrt(trials), trials
    )
  })
}), "risk")

# The graphs recovered in one trial -----------------------------------------

apply_method <- function(method, sim) {
  if (is.function(method)) {
    return(method(sim$sources, sim$target))
  }
  predict(method, sim$sources, sim$target)
}

save_table(stack(families, function(graph) {
  methods <- trained_methods(graph)
  kept(paste0("recovery-", graph), {
    sim <- draw(graph)
    pairs <- lower.tri(sim$laplacian)
    weights <- lapply(methods, function(method) {
      round(adjacency(apply_method(method, sim))[pairs], 3)
    })
    data.frame(
      graph,
      row = row(pairs)[pairs], column = col(pairs)[pairs],
      Truth = round(abs(sim$laplacian[pairs]), 3), weights, check.names = FALSE
    )
  })
}), "recovery")

# Run time of one fit, on one thread and without training -------------------

methods <- trained_methods("erdos_renyi")
# L2G's decoder is tied to one number of nodes.
methods$L2G <- kept(
  "l2g-any-size",
  train_peer("l2g", mixed_corpus("erdos_renyi"), decoder = FALSE)
)
sizes <- if (quick) c(10, 12) else c(10, 20, 50, 100, 200, 500)
save_table(stack(sizes, function(size) {
  kept(paste0("time-", size), {
    runs <- if (quick || size > 100) 1 else 3
    seconds <- replicate(runs, {
      sim <- draw(size = size)
      vapply(methods, function(method) {
        start <- Sys.time()
        apply_method(method, sim)
        as.numeric(Sys.time() - start, "secs")
      }, 1)
    })
    data.frame(
      nodes = size, method = names(methods),
      seconds = apply(seconds, 1, median), runs
    )
  })
}), "time")

source(system.file("experiments", "synthetic_plots.R", package = "mswdro"))
save_synthetic_plots(folder, file.path(folder, "figures"))
