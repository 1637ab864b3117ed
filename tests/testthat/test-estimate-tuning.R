split_target <- function(sim, rows) {
  list(train = sim$target[seq_len(rows), ], test = sim$target[-seq_len(rows), ])
}

test_that("a fixed fit is the solver applied to the fused covariance", {
  set.seed(1)
  sim <- simulate_sites(8, 2, n_source = c(30, 90), n_target = 5)
  sites <- c(sim$sources, list(sim$target))
  reduced <- lapply(sites, function(x) cov(x %*% centering(8)))
  fit <- function(...) {
    mswdro(sim$sources, sim$target, epsilon = 0.1, rho = 0.01, ...)
  }
  mix <- function(w) Reduce(`+`, Map(`*`, reduced, w / sum(w)))
  bary <- fit(weights = 1:3)
  expect_lt(fixed_point_residual(bary$covariance, reduced, 1:3), 1e-6)
  expect_lt(reference_kkt(laplacian(bary), bary$covariance, 0.1, 0.01), 1e-6)
  expect_null(bary$tuning)
  linear <- fit(weights = 1:3, fusion = "linear")
  expect_equal(unname(linear$covariance), mix(1:3))
  expect_equal(unname(fit(fusion = "pooled")$covariance), mix(c(29, 89, 4)))
})

test_that("the search's losses are those of plain cross-validation", {
  set.seed(2)
  sim <- simulate_sites(8, 1, n_target = 24, density = 0.4)
  labels <- rep(1:3, 8)
  trials <- mswdro(
    sim$sources, sim$target,
    center = FALSE, folds = labels
  )$tuning$trials
  expect_true(all(0:1 %in% trials$target_weight))
  expect_lt(trials$loss[trials$chosen], min(trials$loss) + 2e-4)
  for (i in round(seq(1, nrow(trials), length.out = 4))) {
    losses <- vapply(1:3, function(k) {
      fit <- mswdro(
        sim$sources, sim$target[labels != k, ],
        epsilon = trials$epsilon[i], rho = trials$rho[i], center = FALSE,
        weights = c(1 - trials$target_weight[i], trials$target_weight[i])
      )
      heldout_loss(fit, sim$target[labels == k, ])
    }, 1)
    expect_lt(abs(mean(losses) - trials$loss[i]), 2e-3)
  }
})

test_that("related sources get the weight, and unrelated ones do not", {
  set.seed(3)
  mixed <- simulate_sites(rewire = c(0, 0, 1, 1), n_target = 40)
  w <- weights(mswdro(mixed$sources, mixed$target))
  expect_gt(sum(w[1:2]), 3 * sum(w[3:4]))
  expect_equal(sum(w), 1)
  unrelated <- simulate_sites(rewire = 1, n_target = 400)
  expect_gt(weights(mswdro(unrelated$sources, unrelated$target))[[6]], 0.7)
})

test_that("on Sachs, the fit beats pooling and ten rows alone", {
  skip_if_not_installed("gss")
  set.seed(4)
  sites <- sachs_sites()
  losses <- vapply(seq_along(sites), function(k) {
    target <- split_target(list(target = sites[[k]][sample(700), ]), 10)
    fits <- list(
      mswdro(sites[-k], target$train, model = "laplacian"),
      mswdro(NULL, target$train, model = "laplacian"),
      mswdro(sites[-k], target$train, fusion = "pooled", model = "laplacian")
    )
    vapply(fits, heldout_loss, 1, target$test)
  }, numeric(3))
  expect_lt(mean(losses[1, ]), min(rowMeans(losses[-1, ])) - 0.05)
})

test_that("neither units, threads nor the seed change the default fit", {
  set.seed(5)
  sim <- simulate_sites(threaded_nodes, 3, n_target = 15)
  seed <- .Random.seed
  fit <- mswdro(sim$sources, sim$target, threads = 1)
  expect_identical(.Random.seed, seed)
  expect_identical(mswdro(sim$sources, sim$target, threads = 2), fit)
  scaled <- mswdro(lapply(sim$sources, `*`, 1e4), sim$target * 1e4)
  expect_equal(1e8 * laplacian(scaled), laplacian(fit), tolerance = 1e-4)
})

test_that("summaries alone do about as well as rows", {
  set.seed(6)
  sim <- simulate_sites(12, 3, n_target = 1030)
  target <- split_target(sim, 30)
  shared <- lapply(sim$sources, site_summary)
  seed <- .Random.seed
  fit <- mswdro(shared, site_summary(target$train))
  expect_identical(.Random.seed, seed)
  expect_lt(
    heldout_loss(fit, target$test),
    heldout_loss(mswdro(sim$sources, target$train), target$test) + 0.02
  )
  folds <- summary_folds(fit$sites$target, 4, TRUE)$folds
  expect_equal(
    Reduce(`+`, lapply(folds, function(fold) fold$share * fold$test)),
    unname(cov(target$train))
  )
})

test_that("fits need no target, no sources, and no site of full rank", {
  set.seed(7)
  sim <- simulate_sites(15, 3, n_source = 5, n_target = 4)
  fits <- list(
    mswdro(sim$sources, sim$target), mswdro(sim$sources),
    mswdro(sim$sources[1]), mswdro(NULL, sim$target),
    mswdro(sim$sources, site_summary(sim$target), fusion = "linear")
  )
  for (fit in fits) {
    expect_true(fit$convergence$converged)
    expect_laplacian(laplacian(fit))
  }
  expect_equal(unname(weights(fits[[2]])), rep(1 / 3, 3))
})

test_that("weights for the sources alone leave the target's to the data", {
  set.seed(8)
  sim <- simulate_sites(8, 2)
  fit <- mswdro(sim$sources, sim$target, weights = c(source2 = 3, source1 = 1))
  expect_equal(weights(fit)[["source2"]], 3 * weights(fit)[["source1"]])
  expect_true("target_weight" %in% fit$tuning$parameters)
})

test_that("folds keep subjects and consecutive rows together", {
  site <- list(n = 12, subject = factor(rep(1:4, c(2, 4, 3, 3))))
  expect_equal(assign_folds(site, 2)$labels, rep(1:2, c(6, 6)))
  expect_equal(assign_folds(site, 9)$labels, as.integer(site$subject))
  expect_equal(assign_folds(list(n = 6), 3)$labels, c(1, 1, 2, 2, 3, 3))
})

test_that("a short stretch of a time series is tuned on the sources", {
  set.seed(9)
  sim <- simulate_sites(10, 3, n_source = 300, n_target = 320)
  slow <- function(x) apply(x, 2, stats::filter, 0.95, "recursive")
  sources <- lapply(sim$sources, slow)
  target <- split_target(list(target = slow(sim$target)), 20)
  fit <- mswdro(sources, target$train)
  expect_match(fit$tuning$rule, "rehearsals")
  expect_match(summary(fit)$findings[1], "not measured")
  own <- mswdro(sources, target$train, folds = 10)
  expect_lt(heldout_loss(fit, target$test), heldout_loss(own, target$test))
})

test_that("work in the core can be stopped from R, on any thread", {
  set.seed(10)
  covariances <- replicate(3, random_covariance(40), simplify = FALSE)
  control <- list(threads = 2L, report = function(...) stop("enough"))
  expect_error(
    cpp_barycenter(covariances, rep(1 / 3, 3), FALSE, 0, 1e8, control), "enough"
  )
})

test_that("a stretch too short to show its memory is still recognised", {
  set.seed(10)
  slow <- function(x) apply(x, 2, stats::filter, 0.5, "recursive")
  on_target <- function(shuffle) {
    sim <- simulate_sites(30, 3, n_source = 200, n_target = 200)
    rows <- if (shuffle) sample(200, 10) else 101:110
    fit <- mswdro(lapply(sim$sources, slow), slow(sim$target)[rows, ])
    fit$tuning$on_target
  }
  expect_false(any(replicate(8, on_target(FALSE))))
  expect_gte(sum(replicate(8, on_target(TRUE))), 7)
})

test_that("the score of rows in random order is about standard normal", {
  set.seed(11)
  sim <- simulate_sites(12, 2, n_target = 8)
  data <- collect_sites(sim$sources, sim$target)
  scores <- replicate(400, {
    site <- target_site(data)
    site$rows <- site$rows[sample(8), ]
    neighbour_score(site, source_sites(data))
  })
  expect_lt(abs(mean(scores)), 0.2)
  expect_lt(abs(sd(scores) - 1), 0.2)
})

test_that("units beyond double precision name the site", {
  set.seed(3)
  sim <- simulate_sites(6, 1)
  for (unit in c(1e-90, 1e90)) {
    sites <- list(far = sim$sources[[1]] * unit, near = sim$target * unit)
    expect_input_error(mswdro(sites, "near"), "\"far\".*too extreme")
    expect_s3_class(mswdro(sites, "near", standardize = TRUE), "mswdro_fit")
  }
})
