select_signed <- function(sources, target = NULL, ..., sweeps = 150) {
  fit <- quick_fit(sources, target, model = "signed", ...)
  select_edges(fit, sweeps = sweeps)
}

# The posterior of a 3 by 3 precision matrix by importance sampling. The prior
# of an entry is that of a partial correlation, times the nodes' `scale`.
weighted_triangle <- function(sigma, freedom, density, scale, draws = 4e5) {
  grid <- c(0.07, 0.12, 0.18, 0.26, 0.36, 0.49, 0.66, 0.87)
  value <- sample(c(grid, -grid), 3 * draws, replace = TRUE)
  partial <- rnorm(3 * draws, value, sqrt(0.5) * (0.03 + 0.2 * abs(value)))
  partial <- matrix(partial * (runif(3 * draws) < density), 3)
  k <- -partial * tcrossprod(scale)[lower.tri(sigma)]
  d <- matrix(rgamma(3 * draws, freedom / 3, freedom / 3 / scale^2), 3)
  volume <- d[1, ] * d[2, ] * d[3, ] + 2 * k[1, ] * k[2, ] * k[3, ] -
    colSums(d[3:1, ] * k^2)
  volume[d[1, ] * d[2, ] < k[1, ]^2] <- 0
  logs <- (freedom / 2 - 1) * log(pmax(volume, 0)) -
    colSums((freedom * diag(sigma) + 0.3) * d) / 2 -
    freedom * colSums(sigma[lower.tri(sigma)] * k) -
    colSums(dgamma(d, freedom / 3, freedom / 3 / scale^2, log = TRUE))
  mass <- prop.table(exp(logs - max(logs)))
  list(
    probability = drop((k != 0) %*% mass), entries = drop(k %*% mass),
    diagonal = drop(d %*% mass)
  )
}

test_that("the chain agrees with importance sampling on a triangle", {
  set.seed(1)
  pairs <- lower.tri(diag(3))
  for (partials in list(c(0.3, -0.2, 0), c(0.55, 0.25, -0.35))) {
    sigma <- cov2cor(solve(precision_with(3, pairs, partials)))
    chain <- cpp_signed_chain(sigma, freedom = 50, density = 0.4, sweeps = 4e4)
    # The chain's prior follows the diagonal, where the reference's stays put.
    exact <- weighted_triangle(sigma, 50, 0.4, sqrt(diag(chain$precision)))
    expect_lt(max(abs(chain$probability[pairs] - exact$probability)), 0.03)
    expect_lt(max(abs(chain$precision[pairs] - exact$entries)), 0.03)
    expect_lt(max(abs(diag(chain$precision) / exact$diagonal - 1)), 0.02)
  }
})

test_that("without edges, the chain's diagonal is gamma", {
  sigma <- matrix(c(1, 0.5, 0.5, 4), 2)
  chain <- cpp_signed_chain(sigma, freedom = 10, density = 0, sweeps = 2e4)
  expect_equal(chain$probability, diag(2))
  expect_equal(chain$precision, diag(10 / c(10.3, 40.3)), tolerance = 0.01)
})

test_that("independent columns get next to no edges, in either model", {
  set.seed(2)
  for (units in list(rep(1, 12), exp(seq(-2, 2, length.out = 12)))) {
    kept <- replicate(10, {
      noise <- function(n) matrix(rnorm(12 * n), n) %*% diag(units)
      sites <- lapply(c(100, 100, 100, 20), noise)
      vapply(c("laplacian", "signed"), function(model) {
        fit <- withCallingHandlers(
          select_edges(quick_fit(sites[1:3], sites[[4]], model = model), 0.1),
          mswdro_scale_warning = function(w) invokeRestart("muffleWarning"),
          mswdro_model_message = function(m) invokeRestart("muffleMessage")
        )
        nrow(edge_table(fit))
      }, 1)
    })
    expect_lte(max(rowMeans(kept)), 0.5)
  }
})

test_that("plenty of rows give the true edges, signs and precision", {
  set.seed(3)
  sim <- simulate_signed(12, 0, n_target = 2e4, density = 0.3, negative = 0.5)
  fit <- select_signed(NULL, sim$target)
  expect_equal(signed_score(fit, sim$precision), 1)
  expect_lt(relative_error(precision(fit), sim$precision), 0.03)
  selection <- fit$details$selection
  expect_lt(relative_error(selection$covariance, cor(sim$target)), 0.03)
  # On its edges and diagonal, the likeliest precision matches the covariance.
  free <- precision(fit) != 0
  fitted <- solve(precision(fit) * tcrossprod(fit$scale))
  expect_equal(fitted[free], selection$covariance[free], tolerance = 1e-5)
})

test_that("the table lists every pair's sign, kept or not", {
  set.seed(4)
  truth <- path_precision(c(0.45, -0.45, 0.2, -0.2))
  rows <- site_summary(covariance = solve(truth), n = 80)
  fit <- select_edges(quick_fit(NULL, rows, model = "signed"), fdr = 0.01)
  pairs <- edge_table(fit, all = TRUE)
  expect_named(
    pairs, c("from", "to", "weight", "probability", "sign", "evidence")
  )
  real <- truth[lower.tri(truth)]
  expect_identical(pairs$sign[real != 0], c(1, -1, 1, -1))
  expect_identical(sign(pairs$weight[real != 0]), c(1, -1, 0, 0))
  expect_identical(edge_table(fit)$sign, sign(edge_table(fit)$weight))
})

test_that("turning a column over turns its edges, and units change nothing", {
  set.seed(5)
  sim <- simulate_signed(8, 2, n_target = 200, density = 0.3)
  run <- function(by) {
    scaled <- lapply(c(sim$sources, list(sim$target)), sweep, 2, by, `*`)
    withr::with_seed(1, select_signed(scaled[1:2], scaled[[3]], sweeps = 600))
  }
  fit <- run(rep(1, 8))
  units <- 10^(-3:4)
  scaled <- run(units)
  expect_equal(scaled$probability, fit$probability, tolerance = 1e-4)
  expect_equal(
    precision(scaled) * tcrossprod(units), precision(fit),
    tolerance = 1e-4
  )
  turns <- rep(c(1, -1), 4)
  turned <- adjacency(run(turns)) * tcrossprod(turns)
  expect_lt(max(abs(turned - adjacency(fit))), 0.03)
})

test_that("sources help a small target, and the probabilities are honest", {
  set.seed(6)
  runs <- replicate(10, {
    sim <- simulate_signed()
    fit <- select_signed(sim$sources, sim$target)
    pairs <- edge_table(fit, all = TRUE)
    right <- pairs$sign == -sign(sim$precision[lower.tri(sim$precision)])
    c(
      score = signed_score(fit, sim$precision),
      fdr = mean(!right[probable_edges(pairs$probability, 0.1)]),
      stated = sum(pairs$probability) / sum(right)
    )
  })
  means <- rowMeans(runs)
  expect_gt(means[["score"]], 0.85)
  expect_lt(means[["fdr"]], 0.13)
  expect_lt(abs(means[["stated"]] - 1), 0.12)
})

test_that("an unrelated source loses its say", {
  set.seed(7)
  sim <- simulate_signed(sources = 3, rewire = 0, n_target = 60)
  strangers <- simulate_signed(sources = 2, rewire = 1)$sources
  fit <- select_signed(unname(c(sim$sources, strangers)), sim$target)
  expect_gt(signed_score(fit, sim$precision), 0.9)
  rates <- fit$details$selection$sources
  gap <- rates$hit_rate - rates$false_alarm_rate
  expect_true(all(gap[1:3] > 0.7) && all(gap[4:5] < 0.3))
})

test_that("it works without a target, with one source and from summaries", {
  set.seed(8)
  sim <- simulate_signed(10, 3, 500, 40, rewire = 0, density = 0.3)
  fits <- list(
    select_signed(sim$sources), select_signed(sim$sources[1]),
    select_signed(sim$sources[1], sim$target),
    select_signed(lapply(sim$sources, site_summary), site_summary(sim$target))
  )
  for (fit in fits) {
    expect_gt(signed_score(fit, sim$precision), 0.9)
    expect_identical(adjacency(fit) != 0, fit$probability > 0.5)
  }
})

test_that("a summary counts as its Gaussian rows", {
  set.seed(9)
  sim <- simulate_signed(8, 2, n_target = 200, density = 0.3)
  run <- function(as) {
    sources <- lapply(sim$sources, as)
    fit <- withr::with_seed(
      1, select_signed(sources, as(sim$target), family = "gaussian")
    )
    edge_table(fit, all = TRUE)
  }
  expect_equal(run(site_summary), run(identity), tolerance = 1e-4)
})

test_that("a mask's pairs are the only candidates, even in separate parts", {
  set.seed(10)
  truth <- path_precision(c(0.4, -0.4, 0.4, -0.4, 0.4))
  mask <- outer(1:6 > 3, 1:6 > 3, `==`) & !diag(6)
  sites <- gaussian_sites(truth, 3, 300)
  fit <- select_signed(sites[1:2], sites[[3]], mask = mask)
  expect_identical(unname(fit$probability > 0), mask)
  expect_identical(sign(adjacency(fit)), -sign(truth) * mask)
  expect_identical(edge_table(fit, TRUE)$sign != 0, mask[lower.tri(mask)])

  none <- select_signed(sites[1:2], sites[[3]], mask = matrix(FALSE, 6, 6))
  expect_identical(nrow(edge_table(none)), 0L)
  expect_equal(
    unname(precision(none)), diag(1 / diag(cov(sites$site3))),
    tolerance = 0.1
  )
})

test_that("gaps and absent nodes neither hide edges nor weaken them", {
  set.seed(11)
  sim <- simulate_signed(10, 3, 400, 400, rewire = 0, density = 0.3)
  truth <- -cov2cor(sim$precision) + diag(10)
  gappy <- select_signed(
    lapply(sim$sources, with_gaps, 0.3), with_gaps(sim$target, 0.3),
    na.action = na.pass
  )
  expect_gt(signed_score(gappy, sim$precision), 0.95)
  expect_lt(abs(sum(adjacency(gappy) * truth) / sum(truth^2) - 1), 0.1)

  lacking <- select_signed(sim$sources, sim$target[, -1], na.action = na.pass)
  expect_gt(signed_score(lacking, sim$precision), 0.9)
  edges <- edge_table(lacking)
  expect_setequal(edges$to[edges$unseen], names(which(truth[, "V1"] != 0)))
})

test_that("rows that sum to a constant do not make every pair an edge", {
  set.seed(12)
  scores <- replicate(3, {
    sim <- simulate_sites(12, 3, 300, 100, rewire = 0, density = 0.2, noise = 0)
    # Such rows leave a few pairs open, on which the chains may differ.
    fit <- suppressWarnings(
      select_signed(sim$sources, sim$target, sweeps = 1000),
      classes = "mswdro_chain_warning"
    )
    signed_score(fit, sim$laplacian)
  })
  expect_gt(mean(scores), 0.8)
})

test_that("autocorrelated rows count at their effective number", {
  set.seed(13)
  right <- rowMeans(replicate(5, {
    sim <- simulate_signed(sources = 0, n_target = 1500)
    rows <- apply(sim$target, 2, stats::filter, 0.9, "recursive")
    sapply(list(rows, site_summary(rows, n_effective = 1500)), function(site) {
      graph_accuracy(select_signed(NULL, site), sim$precision)[["precision"]]
    })
  }))
  expect_gt(right[1], 0.85)
  expect_lt(right[2], 0.6)
})

test_that("the thread count changes nothing", {
  set.seed(14)
  sim <- simulate_signed(threaded_nodes, 2, density = 0.05, n_target = 100)
  fit <- quick_fit(sim$sources, sim$target, model = "signed", fusion = "linear")
  run <- function(threads) {
    withr::with_seed(1, select_edges(fit, sweeps = 40, threads = threads))
  }
  expect_identical(run(2), run(1))
})

test_that("the smallest problems, and copied columns, give finite answers", {
  set.seed(15)
  for (nodes in 2:4) {
    for (sources in 0:2) {
      sim <- simulate_signed(nodes, sources, n_source = 3, n_target = 3)
      fit <- select_signed(sim$sources, sim$target)
      expect_true(all(fit$probability >= 0 & fit$probability <= 1))
      expect_gt(min(eigen(cov2cor(precision(fit)))$values), 0)
    }
  }
  sim <- simulate_signed(8, 0, n_target = 1000, density = 0.3, units = 0)
  copy <- sim$target[, 1] + rnorm(1000, sd = 0.02)
  expect_warning(
    fit <- select_signed(NULL, cbind(sim$target, copy), sweeps = 400), "copies"
  )
  expect_gt(adjacency(fit)["V1", "copy"], 0.9)
  others <- sign(adjacency(fit)[2:8, 2:8])
  truth <- diag(7) - sign(sim$precision[-1, -1])
  expect_gt(edge_scores(others, truth)[["f_score"]], 0.9)
})
