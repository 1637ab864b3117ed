test_that("heterogeneity matches plain distances in the contrasts", {
  set.seed(1)
  sigmas <- replicate(3, random_covariance(5), simplify = FALSE)
  weights <- c(0.2, 0.3, 0.5)
  fit <- fit_moments(sigmas, weights)
  found <- heterogeneity(fit)
  sigmas <- lapply(sigmas, in_contrasts)
  expect_equal(found$distances[3, 1], reference_bures(sigmas[[1]], sigmas[[3]]))
  expect_identical(found$distances, t(found$distances))
  expect_equal(
    found$sites$distance, vapply(sigmas, reference_bures, 1, fit$covariance)
  )
  traces <- vapply(sigmas, function(x) sum(diag(x)), 1)
  expect_equal(
    found$heterogeneity^2, sum(weights * traces) - sum(diag(fit$covariance)),
    tolerance = 1e-6
  )
  linear <- fit_moments(lapply(sigmas, `+`, 3), weights, fusion = "linear")
  expect_equal(heterogeneity(linear), found, tolerance = 1e-6)
  expect_match(printed(found), "<heterogeneity>.*source3")
})

test_that("the noise is the distance that sampling alone gives", {
  set.seed(2)
  sigma <- in_contrasts(random_covariance(6))
  found <- heterogeneity(fit_moments(list(sigma), n = 200))
  expect_lt(found$heterogeneity, 1e-7)
  root <- matrix_power(sigma, 0.5)
  squares <- replicate(300, {
    reference_bures(sigma, cov(matrix(rnorm(1200), 200) %*% root))^2
  })
  expect_equal(found$sites$noise, sqrt(mean(squares)), tolerance = 0.05)
})

test_that("unequal means bias pooling by at least the paper's bound", {
  set.seed(3)
  for (trial in 1:15) {
    nodes <- sample(3:8, 1)
    sigma <- in_contrasts(random_covariance(nodes))
    means <- centering(nodes) %*% matrix(rnorm(3 * nodes), nodes) * trial / 8
    weights <- proportions(runif(3))
    fit <- fit_moments(
      rep(list(sigma), 3), weights, asplit(means, 2),
      center = trial %% 2 == 0
    )
    found <- pooling_bias(fit, center = FALSE)
    scatter <- cov.wt(t(means), weights, method = "ML")$cov
    spread <- sum(diag(scatter))
    expect_equal(
      found$bias, reference_bures(sigma + scatter, sigma),
      tolerance = 1e-6
    )
    expect_equal(
      found$bounds$value[1]^2,
      spread^2 / (4 * nodes * norm(sigma, "2") + 4 * spread)
    )
    expect_gt(found$bias, found$bounds$value[1])
    expect_identical(found$bounds$assumptions_hold, c(TRUE, FALSE, TRUE))
    expect_lt(pooling_bias(fit, center = TRUE)$bias, 1e-6)
  }
  expect_match(printed(found), "covariances do not hold.*means differ")
})

test_that("commuting covariances bias pooling by at least the paper's bound", {
  set.seed(4)
  for (trial in 1:15) {
    nodes <- sample(3:8, 1)
    basis <- contrast_basis(nodes)
    spectra <- matrix(rexp(3 * (nodes - 1)), ncol = 3)
    weights <- proportions(runif(3))
    sigmas <- lapply(1:3, function(m) basis %*% (spectra[, m] * t(basis)))
    found <- pooling_bias(fit_moments(sigmas, weights), tolerance = 0)
    pooled <- spectra %*% weights
    expect_equal(
      found$bias^2, sum((sqrt(pooled) - sqrt(spectra) %*% weights)^2),
      tolerance = 1e-6
    )
    pairs <- tcrossprod(weights)^2 * as.matrix(dist(t(sqrt(spectra))))^4
    bound <- max(pairs) / (4 * nodes * max(pooled))
    expect_equal(found$bounds$value[2]^2, bound)
    expect_gt(found$bias, found$bounds$value[2])
    expect_identical(found$bounds$assumptions_hold, c(FALSE, TRUE, TRUE))
  }
})

test_that("the bounds stay true for any sites, and say what fails", {
  set.seed(5)
  for (trial in 1:15) {
    sigmas <- lapply(c(3, 8, 30), random_covariance, nodes = 5)
    means <- replicate(3, rnorm(5, sd = 0.5), simplify = FALSE)
    found <- pooling_bias(fit_moments(sigmas, runif(3), means, center = FALSE))
    expect_gte(found$bias, found$bounds$value[3])
    expect_gte(found$bounds$value[3], max(found$bounds$value[1:2]))
    expect_identical(found$bounds$assumptions_hold, c(FALSE, FALSE, TRUE))
  }
  expect_match(printed(found), "covariances differ.*do not commute")
})

test_that("diagnostics of sites need sites", {
  fit <- wdro_laplacian(diag(3))
  expect_input_error(heterogeneity(fit), "needs sites")
  expect_input_error(pooling_bias(fit), "needs sites")
  expect_input_error(ambiguity_radius(fit), "needs sites")
  expect_warning(same <- fit_moments(list(matrix(1, 3, 3))), "copies")
  expect_input_error(heterogeneity(same), "all columns are the same")
})
