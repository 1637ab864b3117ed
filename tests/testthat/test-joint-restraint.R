test_that("departures are kept as far as the correlations bear them out", {
  set.seed(1)
  share <- function(rewire, stretch) {
    sim <- simulate_signed(10, 8, 400, rewire = rewire, density = 0.3)
    data <- model_sites(as_model("signed"), collect_sites(
      sim$sources,
      units = FALSE
    ))
    truth <- lapply(sim$source_precisions, function(k) cov2cor(solve(k)))
    fitted <- if (rewire == 0) site_covariances(data$sites) else truth
    usual <- mean_matrix(fitted)
    fitted <- lapply(fitted, function(x) usual + stretch * (x - usual))
    departure_share(data$sites, fitted)
  }
  expect_equal(share(0.3, 1), 1, tolerance = 0.15)
  expect_equal(share(0.3, 1.25), 1 / 1.25^2, tolerance = 0.15)
  expect_identical(share(0, 1), least_departure)
})

test_that("restrained sites keep their mask", {
  set.seed(2)
  sites <- replicate(5, matrix(rnorm(240), 30) + rnorm(30), simplify = FALSE)
  mask <- abs(row(diag(8)) - col(diag(8))) %in% 1:3
  dim(mask) <- c(8, 8)
  joint <- mswdro_joint(sites, model = "signed", mask = mask, sweeps = 100)
  for (fit in joint$fits) expect_true(all(adjacency(fit)[!mask] == 0))
})
