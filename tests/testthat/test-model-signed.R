close_rows <- function(x) x - rowMeans(x)

test_that("given its parameters, the fit solves the fused correlations", {
  set.seed(1)
  sim <- simulate_signed(8, 2, n_target = 30)
  parts <- lapply(c(sim$sources, list(sim$target)), cor)
  fit <- function(...) {
    fit_signed(
      sim$sources, sim$target,
      weights = 1:3, epsilon = 0.02, rho = 0.05, family = "gaussian", ...
    )
  }
  mean <- Reduce(`+`, Map(`*`, parts, 1:3 / 6))
  linear <- fit(fusion = "linear", standardize = TRUE)
  expect_lt(signed_kkt(linear, mean, 0.02, 0.05), 1e-6)
  centre <- mean
  for (round in 1:100) {
    root <- matrix_power(centre, 0.5)
    centre <- Reduce(`+`, Map(function(part, weight) {
      weight * matrix_power(root %*% part %*% root, 0.5)
    }, parts, 1:3 / 6))
  }
  standard <- fit(standardize = TRUE)
  expect_lt(signed_kkt(standard, cov2cor(centre), 0.02, 0.05), 1e-6)
  expect_equal(partial_correlations(fit()), partial_correlations(standard))
  warm <- fit(start = fit())
  expect_equal(precision(warm), precision(fit()), tolerance = 1e-5)
  alone <- fit_signed(
    NULL, sim$target,
    epsilon = 0, rho = 0, center = FALSE, family = "gaussian"
  )
  expect_equal(precision(alone), solve(crossprod(sim$target) / 30))
})

test_that("every form of the sites finds the strong edges, with their signs", {
  set.seed(2)
  sim <- simulate_signed(8, 3, n_target = 40, rewire = 0, density = 0.3)
  sources <- sim$sources
  target <- sim$target
  fits <- list(
    fit_signed(sources, target), fit_signed(sources), fit_signed(sources[1]),
    fit_signed(lapply(sources, site_summary), site_summary(target)),
    fit_signed(sources[1], target), fit_signed(NULL, sources[[1]]),
    fit_signed(sources, site_subjects(target, rep(1:4, 10))),
    fit_signed(sources, target, folds = rep(1:2, 20)),
    fit_signed(sources, target, center = FALSE),
    fit_signed(sources, target, standardize = TRUE),
    fit_signed(sources, target, radius = 0.002)
  )
  for (fit in fits) {
    expect_true(fit$convergence$converged)
    expect_gt(graph_accuracy(fit, sim$precision, 0.12)[["f_score"]], 0.85)
  }
  expect_match(fits[[7]]$tuning$rule, "subjects")
  expect_match(fits[[8]]$tuning$rule, "given folds")
  expect_equal(fits[[11]]$epsilon, 0.004 * truncation_radius(fits[[11]]))
  mask <- outer(1:8 %% 2, 1:8 %% 2, "==")
  masked <- fit_signed(sources, target, mask = mask)
  expect_true(all(precision(masked)[!mask] == 0))
  expect_input_error(fit_signed(sources, solver = "admm"), "only the Laplacian")
  expect_error(laplacian(masked), class = "mswdro_model_error")
})

test_that("no unit of a column or a site changes the partial correlations", {
  set.seed(3)
  sims <- list(
    simulate_signed(10, 3), simulate_sites(10, 3),
    simulate_sites(10, 3, n_source = 20, n_target = 10)
  )
  stretch <- function(x) with_column(x, 2, 1e3 * x[, 2])
  for (sim in sims) {
    partials <- function(change, at) {
      sites <- c(sim$sources, list(target = sim$target))
      sites[at] <- lapply(sites[at], change)
      partial_correlations(fit_signed(sites, "target"))
    }
    usual <- partials(identity, 1)
    for (at in list(1:4, 1, 4)) {
      expect_equal(partials(stretch, at), usual, tolerance = 1e-6)
      expect_equal(partials(function(x) x / 1e4, at), usual, tolerance = 1e-6)
    }
  }
})

test_that("rows that sum to a constant get their level back", {
  set.seed(4)
  sim <- simulate_signed(15, 3, n_target = 40, rewire = 0, units = 0)
  target <- close_rows(sim$target) + 1
  fit <- fit_signed(lapply(sim$sources, close_rows), target)
  expect_length(fit$level, 15)
  absent <- sim$precision == 0
  expect_lt(abs(mean(partial_correlations(fit)[absent])), 0.02)
  expect_gt(graph_accuracy(fit, sim$precision, 0.1)[["f_score"]], 0.8)
  expect_lt(sd(rowSums(simulate(fit, 200))), 0.1 * sqrt(15))
  expect_true(is.finite(heldout_loss(fit, target)))
  expect_null(fit_signed(sim$sources, sim$target)$level)
})

test_that("threads and the seed change nothing", {
  set.seed(5)
  sim <- simulate_signed(threaded_nodes, 2, n_target = 40, density = 0.05)
  target <- with_gaps(sim$target, 0.05)
  seed <- .Random.seed
  fits <- lapply(1:2, function(threads) {
    fit_signed(sim$sources, target, na.action = na.pass, threads = threads)
  })
  expect_identical(fits[[1]], fits[[2]])
  expect_identical(.Random.seed, seed)
})

test_that("likelihood, prediction and draws are the Gaussian's", {
  set.seed(6)
  sim <- simulate_signed(6, 2, n_target = 60)
  train <- sim$target[1:30, ] + 5
  test <- sim$target[-(1:30), ] + 5
  fit <- fit_signed(sim$sources, train, family = "gaussian")
  k <- precision(fit)
  expect_equal(heldout_loss(fit, test), (sum(cov(test) * k) - log(det(k))) / 6)
  distances <- mahalanobis(train, colMeans(train), k, inverted = TRUE)
  expect_equal(c(logLik(fit)), sum(log(det(k / 2 / pi)) - distances) / 2)
  pull <- k %*% (t(test) - colMeans(train)) / diag(k)
  expect_equal(predict(fit, test), test - t(pull))
  seen <- test[1, 3:6] - colMeans(train)[3:6]
  expect_equal(
    predict(fit, replace(test[1, ], 1:2, NA), type = "fill")[1, 1:2],
    colMeans(train)[1:2] - drop(solve(k[1:2, 1:2], k[1:2, 3:6] %*% seen))
  )
  drawn <- simulate(fit, 2e4, seed = 1)
  white <- sweep(drawn, 2, colMeans(train)) %*% t(chol(k))
  expect_lt(max(abs(crossprod(white) / 2e4 - diag(6))), 0.04)
})

test_that("the simulated precision follows its protocol", {
  set.seed(7)
  sim <- simulate_signed(12, 2, n_target = 1e4, rewire = c(0, 1))
  expect_equal(sim$source_precisions[[1]], sim$precision)
  expect_lt(max(abs(cor(sim$target) - cov2cor(solve(sim$precision)))), 0.05)
  positive <- simulate_signed(12, negative = 0, units = 0)$precision
  expect_true(all(diag(positive) == 1, positive[lower.tri(positive)] <= 0))
  expect_input_error(simulate_signed(negative = 2), "`negative`")
})
