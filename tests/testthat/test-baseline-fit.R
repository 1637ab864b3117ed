# Short training, for tests of everything but accuracy.
quick_arguments <- list(
  sigrep = list(), gle_admm = list(), mugl = list(), wdro_gl = list(steps = 5),
  glad = list(steps = 5), l2g = list(steps = 20),
  deepgraph = list(steps = 3, permutations = 2)
)

quick_baseline <- function(method, sources, target, ...) {
  do.call(fit_baseline, c(
    list(method, sources, target, budget = 2, ...), quick_arguments[[method]]
  ))
}

# The pooled covariance, and the number that the penalties are relative to.
pooled_reference <- function(sim, center = TRUE) {
  sites <- lapply(c(sim$sources, list(sim$target)), scale, center, FALSE)
  rows <- do.call(rbind, sites)
  s <- crossprod(rows) / (nrow(rows) - center * length(sites))
  list(
    covariance = s, mean = colMeans(rows),
    unit = mean(pair_differences(s)[lower.tri(s)]) / 2
  )
}

# On a simplex, the gradient is least, and level, on the edges in use.
expect_simplex_optimum <- function(laplacian, gradient) {
  used <- laplacian[lower.tri(laplacian)] < 0
  gradient <- gradient[lower.tri(gradient)]
  expect_true(any(!used))
  expect_lt(max(gradient[used]) - min(gradient), 1e-4 * mean(abs(gradient)))
}

test_that("SigRep is optimal in the graph given its smoothed signals", {
  set.seed(1)
  sim <- simulate_sites(12, 2)
  pooled <- pooled_reference(sim)
  fit <- fit_baseline(
    "sigrep", sim$sources, sim$target,
    alpha = 0.4, beta = 0.3
  )
  expect_equal(sum(laplacian(fit) * pooled$covariance), 11)
  l <- laplacian(fit) * 12 / sum(diag(laplacian(fit)))
  filter <- solve(diag(12) + 0.4 * l)
  smoothed <- filter %*% pooled$covariance %*% filter / pooled$unit
  expect_simplex_optimum(l, pair_differences(smoothed + 2 * 0.3 * l))
})

test_that("MUGL is optimal with and without a mean", {
  set.seed(2)
  sim <- simulate_sites(12, 2)
  sim$sources <- lapply(sim$sources, sweep, 2, rnorm(12, sd = 0.4))
  for (center in c(TRUE, FALSE)) {
    pooled <- pooled_reference(sim, center)
    fit <- fit_baseline(
      "mugl", sim$sources, sim$target,
      alpha = 0.5, rho_1 = 0.7, rho_2 = 2, center = center
    )
    l <- laplacian(fit) * 24 / sum(diag(laplacian(fit)))
    means <- tcrossprod(pooled$mean) / pooled$unit
    slope <- if (center) 0 else 0.7 / sqrt(sum(means * l))
    smooth <- pooled$covariance / pooled$unit + slope * means +
      2 * l / norm(l, "F")
    barrier <- 0.5 * outer(1 / diag(l), 1 / diag(l), `+`)
    expect_simplex_optimum(l, pair_differences(smooth) - barrier)
  }
})

test_that("GLE-ADMM meets the KKT conditions on the pooled rows", {
  set.seed(3)
  sim <- simulate_sites(12, 2)
  pooled <- pooled_reference(sim)
  fit <- fit_baseline("gle_admm", sim$sources, sim$target, rho = 0.02)
  expect_identical(fit$convergence$solver, "admm")
  expect_lt(
    reference_kkt(laplacian(fit), pooled$covariance, rho = 0.02 * pooled$unit),
    2e-6
  )
})

test_that("every baseline fits sites without a true graph, in any units", {
  set.seed(4)
  sim <- simulate_sites(6, 2, n_source = 40)
  sim$sources[[2]] <- site_summary(sim$sources[[2]])
  larger <- list(
    1000 * sim$sources[[1]],
    site_summary(covariance = 1e6 * sim$sources[[2]]$covariance, n = 40)
  )
  for (method in names(quick_arguments)) {
    fit <- quick_baseline(method, sim$sources, sim$target)
    expect_laplacian(laplacian(fit))
    expect_gt(nrow(edge_table(fit)), 0)
    expect_identical(fit$nodes, colnames(sim$target))
    expect_match(described(fit), "Sees")
    trained <- unserialize(serialize(fit$details$baseline, NULL))
    expect_output(print(trained), "baseline>")
    expect_equal(predict(trained, sim$sources, sim$target), fit)
    again <- predict(trained, larger, 1000 * sim$target)
    expect_equal(1e6 * laplacian(again), laplacian(fit), tolerance = 1e-4)
  }
})

test_that("baselines take no sources, no target, and a target of two rows", {
  set.seed(5)
  sim <- simulate_sites(5, 2, n_source = 30)
  for (method in names(quick_arguments)) {
    expect_laplacian(laplacian(quick_baseline(method, NULL, sim$target)))
    short <- quick_baseline(method, sim$sources, sim$target[1:2, ])
    expect_laplacian(laplacian(short))
  }
  expect_null(quick_baseline("mugl", sim$sources, NULL)$target)
})

test_that("the seed fixes training, and the sources do not reach prediction", {
  set.seed(6)
  sim <- simulate_sites(6, 2)
  for (method in c("glad", "l2g", "deepgraph")) {
    fits <- lapply(c(1, 1, 2), function(seed) {
      withr::with_seed(seed, quick_baseline(method, sim$sources, sim$target))
    })
    expect_identical(fits[[1]], fits[[2]])
    expect_false(identical(laplacian(fits[[1]]), laplacian(fits[[3]])))
    alone <- predict(fits[[1]]$details$baseline, NULL, sim$target)
    expect_identical(laplacian(alone), laplacian(fits[[1]]))
  }
})

test_that("training helps on unseen graphs, whose edges every baseline ranks", {
  set.seed(7)
  draw <- function(count) {
    replicate(count, simulate_sites(10, 2, 100, 20, density = 0.3), FALSE)
  }
  corpus <- draw(24)
  unseen <- draw(12)
  assess <- function(...) {
    trained <- train_baseline(corpus = corpus, budget = 6, ...)
    rowMeans(vapply(unseen, function(x) {
      fit <- predict(trained, x$sources, x$target)
      real <- x$laplacian[lower.tri(x$laplacian)] < 0
      gaps <- outer(coef(fit)[real], coef(fit)[!real], `-`)
      accuracy <- graph_accuracy(fit, x$laplacian, fit$details$threshold)
      c(auc = mean(sign(gaps) + 1) / 2, accuracy)
    }, numeric(5)))
  }
  for (method in c("sigrep", "gle_admm", "mugl")) {
    expect_gt(assess(method)[["auc"]], 0.65)
  }
  for (method in c("wdro_gl", "glad", "l2g", "deepgraph")) {
    after <- assess(method, steps = 120)
    before <- assess(method, steps = 0)
    expect_gt(after[["auc"]], 0.65)
    expect_lt(after[["relative_error"]], before[["relative_error"]])
  }
})

test_that("tuning keeps the best of its budget, and what was given", {
  set.seed(8)
  corpus <- replicate(4, simulate_sites(8, 2), simplify = FALSE)
  tuned <- train_baseline("mugl", corpus, alpha = 2, budget = 7)
  expect_named(tuned$candidates, c("rho_2", "loss"))
  expect_identical(nrow(tuned$candidates), 7L)
  best <- tuned$candidates$rho_2[which.min(tuned$candidates$loss)]
  expect_equal(tuned$parameters, list(alpha = 2, rho_1 = 0, rho_2 = best))
  trained <- train_baseline("glad", corpus, steps = 14, budget = 7)
  expect_equal(trained$candidates$step, seq(2, 14, 2))
})

test_that("the chosen threshold is the best of all", {
  set.seed(9)
  sim <- simulate_sites(10, 2)
  fit <- wdro_laplacian(cov(sim$target))
  scores <- vapply(c(0, coef(fit)), function(threshold) {
    graph_accuracy(fit, sim$laplacian, threshold)[["f_score"]]
  }, 1)
  best <- best_threshold(list(laplacian(fit)), list(sim$laplacian))
  threshold <- best$threshold * mean(diag(laplacian(fit)))
  expect_equal(best$f_score, max(scores))
  expect_equal(graph_accuracy(fit, sim$laplacian, threshold)[[1]], max(scores))
})

test_that("only L2G's decoder is tied to a number of nodes", {
  set.seed(10)
  corpus <- replicate(3, simulate_sites(6, 1), simplify = FALSE)
  other <- simulate_sites(9, 0)$target
  tied <- train_baseline("l2g", corpus, steps = 2)
  expect_input_error(predict(tied, NULL, other), "for 6 nodes, not 9")
  free <- train_baseline("l2g", corpus, steps = 2, decoder = FALSE)
  expect_length(predict(free, NULL, other)$nodes, 9)
  large <- list(simulate_sites(81, 0))
  expect_false(train_baseline("l2g", large, steps = 0)$parameters$decoder)
  expect_input_error(train_baseline("l2g", large, decoder = TRUE), "at most 80")
})

test_that("bad input to a baseline names its cause", {
  set.seed(11)
  sim <- simulate_sites(5, 1)
  fit <- function(...) fit_baseline(sources = sim$sources, ...)
  expect_input_error(fit("ridge"), "`method` must be one of")
  expect_input_error(fit("glad"), "needs a `target`")
  expect_input_error(fit("sigrep", steps = 3), "SigRep has no argument `steps`")
  expect_input_error(fit("mugl", alpha = 0), "`alpha` must be .* above 0")
  expect_input_error(fit("mugl", corpus = sim), "list of one or more instances")
  expect_input_error(
    fit("mugl", corpus = list(sim, sim["sources"])), "2 of .* no laplacian"
  )
  sim$laplacian <- sim$laplacian[-1, -1]
  expect_input_error(fit("mugl", corpus = list(sim)), "Instance 1")
})
