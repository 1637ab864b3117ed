# Joint fits: accuracy over many sites and windows, prediction on real data,
# differences between groups, and changes where there are none.
#   Rscript joint.R [output folder] [folder of real_data.R] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("experiments", "edge_scores.R", package = "mswdro"))
report <- function(table, name) print(script$save(table, name, "1 to trials"))

mean_f <- function(joint, truths) {
  scores <- Map(graph_accuracy, as.list(select_edges(joint)), truths)
  mean(vapply(scores, `[[`, 1, "f_score"))
}
many <- function(count, rows, rewire = 0.2) {
  simulate_signed(20, count, rows, rewire = rewire, units = 0)
}

# The signed protocol from its weights, so that one graph can follow another.
draw <- function(precision, rows) {
  matrix(stats::rnorm(rows * ncol(precision)), rows) %*% chol(solve(precision))
}
as_precision <- function(weights) {
  diag(ncol(weights)) - weights / tcrossprod(sqrt(rowSums(abs(weights)) + 0.3))
}
new_weights <- function(count) {
  stats::runif(count, 0.3, 1) * sample(c(1, -1), count, TRUE, c(0.7, 0.3))
}
first_graph <- function() {
  edges <- simulate_sites(sources = 0)$laplacian < 0
  weights <- unname(edges * lower.tri(edges) * new_weights(length(edges)))
  weights + t(weights)
}
next_graph <- function(weights, rate) {
  pairs <- which(lower.tri(weights))
  values <- weights[pairs]
  moved <- values != 0 & stats::runif(length(values)) < rate
  values[moved] <- 0
  values[sample(which(values == 0), sum(moved))] <- new_weights(sum(moved))
  weights <- replace(0 * weights, pairs, values)
  weights + t(weights)
}

report(mean_table(list(
  "10 sites of 60 rows" = script$trials(20, function(i) {
    sim <- many(10, 60)
    c(f_score = mean_f(mswdro_joint(sim$sources), sim$source_precisions))
  }),
  "40 sites of 30 rows" = script$trials(20, function(i) {
    sim <- many(40, 30)
    c(f_score = mean_f(mswdro_joint(sim$sources), sim$source_precisions))
  }),
  "16 windows of 50 rows" = script$trials(20, function(i) {
    graphs <- Reduce(next_graph, rep(0.3, 3), first_graph(), accumulate = TRUE)
    truths <- lapply(graphs, as_precision)
    joint <- mswdro_windows(do.call(rbind, lapply(truths, draw, 200)), 50)
    c(f_score = mean_f(joint, rep(truths, each = 4)))
  }),
  "10 Laplacian sites of 60 rows" = script$trials(20, function(i) {
    sim <- simulate_sites(20, 10, 60, rewire = 0.2)
    c(f_score = mean_f(mswdro_joint(sim$sources), sim$source_laplacians))
  })
), "setting"), "joint_accuracy")

changes <- function(rate, memory) {
  script$trials(40, function(i) {
    graphs <- Reduce(next_graph, rep(rate, 3), first_graph(), accumulate = TRUE)
    rows <- do.call(rbind, lapply(lapply(graphs, as_precision), draw, 200))
    found <- mswdro_windows(with_memory(rows, memory), 50)$changes
    real <- rate > 0 & found$row %% 200 == 0
    c(
      any_false = any(found$probability[!real] > 0.5),
      found = if (rate > 0) mean(found$probability[real] > 0.5) else NA
    )
  })
}
report(mean_table(list(
  "no change" = changes(0, 0),
  "no change, autocorrelated at 0.7" = changes(0, 0.7),
  "three changes" = changes(0.3, 0)
), "setting"), "joint_changes")

report(mean_table(lapply(real_sites(script$arguments[2]), function(sites) {
  script$trials(if (ncol(sites[[1]]) > 50) 2 else 10, function(i) {
    given <- lapply(sites, pick_rows, 40)
    train <- Map(function(x, rows) x[rows, ], sites, given)
    joint <- mswdro_joint(train)
    rowMeans(sapply(seq_along(sites), function(m) {
      sapply(list(
        joint = precision(joint[[m]]), alone = tuned_glasso(train[[m]]),
        pooled = tuned_glasso(train[[m]], train[-m])
      ), nodewise_nmse, sites[[m]][-given[[m]], ])
    }))
  })
}), "data"), "joint_prediction")

# Ours, and Benjamini and Hochberg's on t-tests of each subject's own partial
# correlations. `real` marks the pairs that differ.
compare_groups <- function(subjects, groups, real = FALSE) {
  joint <- suppressWarnings(
    mswdro_joint(subjects),
    classes = "mswdro_column_warning"
  )
  listed <- edge_differences(joint, groups = groups, fdr = 0.1)
  own <- sapply(subjects, function(x) {
    partials <- -stats::cov2cor(solve(stats::cor(x) + diag(1e-3, ncol(x))))
    atanh(partials[lower.tri(partials)])
  })
  p <- apply(own, 1, function(z) stats::t.test(z ~ groups)$p.value)
  found <- list(
    ours = colnames(as.matrix(joint)) %in% paste0(listed$from, "--", listed$to),
    t_tests = stats::p.adjust(p, "BH") <= 0.1
  )
  unlist(lapply(found, function(x) {
    c(
      any = any(x), power = sum(x & real) / sum(real),
      fdr = sum(x & !real) / max(sum(x), 1)
    )
  }))
}
two_groups <- function(dropped) {
  script$trials(40, function(i) {
    first <- first_graph()
    gone <- array(FALSE, dim(first))
    gone[sample(which(lower.tri(first) & first != 0), dropped)] <- TRUE
    graphs <- rep(list(first, first * !(gone | t(gone))), each = 15)
    subjects <- lapply(graphs, function(x) {
      draw(as_precision(next_graph(x, 0.2)), 60)
    })
    compare_groups(subjects, rep(1:2, each = 15), gone[lower.tri(gone)])
  })
}
# One subject has the same series in two regions.
scans <- unname(unlist(pain_scans(), recursive = FALSE))
report(mean_table(list(
  "one population" = two_groups(0), "five edges removed" = two_groups(5),
  "pain fMRI, shuffled labels" = script$trials(40, function(i) {
    compare_groups(scans, sample(rep_len(1:2, length(scans))))
  })
), "setting"), "joint_groups")
