signed_case <- function() {
  sim <- simulate_signed(6, 2, n_target = 50)
  sites <- c(sim$sources, list(sim$target))
  list(parts = unname(lapply(sites, cor)), fit = fit_signed(
    sim$sources, sim$target,
    weights = 1:3, epsilon = 0.01, rho = 0.03, family = "gaussian"
  ))
}

test_that("a signed fit's distances are between correlation matrices", {
  set.seed(1)
  case <- signed_case()
  centre <- bures_barycenter(case$parts, 1:3)$covariance
  distances <- vapply(case$parts, reference_bures, 1, centre)
  found <- heterogeneity(case$fit)
  expect_equal(found$sites$distance, distances, tolerance = 1e-6)
  expect_equal(
    found$heterogeneity, sqrt(sum(1:3 / 6 * distances^2)),
    tolerance = 1e-6
  )
  expect_equal(
    found$distances[1, 2], reference_bures(case$parts[[1]], case$parts[[2]])
  )
  pooled <- Reduce(`+`, Map(`*`, case$parts, 1:3 / 6))
  bias <- pooling_bias(case$fit)
  expect_equal(bias$bias, reference_bures(pooled, centre), tolerance = 1e-5)
  expect_lte(bias$bounds$value[3], bias$bias)
})

test_that("a signed fit's risks match the dual formula", {
  set.seed(2)
  fit <- signed_case()$fit
  k <- precision(fit) * tcrossprod(fit$scale)
  centre <- fit$covariance
  log_det <- log(det(precision(fit)))
  dual <- function(gamma) {
    gamma * (0.3^2 - 6) + gamma^2 * sum(solve(gamma * diag(6) - k) * centre)
  }
  worst <- optimize(dual, eigen(k)$values[1] + c(1e-6, 100), tol = 1e-9)
  expect_equal(worst_case_risk(fit, 0.3), worst$objective - log_det)
  bounds <- risk_bounds(fit, 0.3, truncation = 5, draws = 5)
  expect_equal(bounds$nominal, sum(k * centre) - log_det)
  expect_equal(
    bounds$bounds$value[1:2],
    c(worst$objective - log_det, bounds$nominal + 3 * norm(k, "F"))
  )
  expect_true(all(is.finite(bounds$bounds$value)))
})

test_that("a signed fit's radius is the size of its sampling error", {
  set.seed(3)
  truth <- simulate_signed(6, 1)$precision
  fit <- function(rows) {
    fit_untuned(list(rows), model = "signed", family = "gaussian")
  }
  draw <- function() matrix(rnorm(900), 150) %*% chol(solve(truth))
  errors <- replicate(200, reference_bures(cor(draw()), cov2cor(solve(truth))))
  rows <- draw()
  for (site in list(rows, site_summary(rows))) {
    radius <- ambiguity_radius(fit(site), replicates = 100)$radius
    expect_equal(radius / quantile(errors, 0.9)[[1]], 1, tolerance = 0.2)
  }
})
