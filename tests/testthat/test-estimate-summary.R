test_that("the summary says that related sources helped, and which", {
  set.seed(1)
  sim <- simulate_sites(12, n_target = 40, rewire = c(0, 1, 1), density = 0.3)
  found <- summary(mswdro(sim$sources, sim$target))
  expect_gt(found$gain, 0)
  expect_match(printed(found), "sources helped.*most goes to \"source1\"")
  expect_match(printed(found), "Nearest to the target: \"source1\"")
})

test_that("the summary says that unrelated sources did not help", {
  set.seed(2)
  sim <- simulate_sites(8, 2, n_target = 3000, rewire = 1)
  found <- summary(mswdro(lapply(sim$sources, `*`, 3), sim$target))
  expect_identical(found$gain, 0)
  expect_match(printed(found), "did not help")
})

test_that("a true Laplacian model is fully explained, at any scale", {
  set.seed(3)
  fit <- wdro_laplacian(matrix_power(simulate_sites(8, 0)$laplacian, -1))
  fit$laplacian <- 7 * fit$laplacian
  expect_equal(summary(fit)$explained, 1)
  expect_identical(nrow(summary(fit)$negative), 0L)
  fit$laplacian[] <- centering(8)
  expect_equal(summary(fit)$explained, 0)
})

test_that("a negative partial correlation is found, and noise is not", {
  set.seed(4)
  weights <- 1 - diag(6)
  weights[2, 5] <- weights[5, 2] <- -1.2
  root <- matrix_power(laplacian_of(weights), -0.5)
  rows <- matrix(rnorm(6000), ncol = 6) %*% root
  found <- summary(fit_untuned(list(rows)))
  expect_identical(unlist(found$negative[1:2]), c(from = "V2", to = "V5"))
  expect_equal(found$negative$partial_correlation, -1.2 / 2.8, tolerance = 0.15)
  expect_match(printed(found), "cannot express 1 .*V2--V5")
  noisy <- fit_untuned(simulate_sites(10, 1, n_source = 25)$sources)
  expect_identical(nrow(summary(noisy)$negative), 0L)
})

test_that("the summary takes any fit, and says what it cannot know", {
  set.seed(5)
  sim <- simulate_sites(8, 2, n_target = 5)
  fit <- mswdro(sim$sources, sim$target)
  says <- function(fit, text) expect_match(printed(summary(fit)), text)
  says(bare_fit(fit), "was not measured")
  says(bare_fit(fit, 1), "2 parts, with 1 isolated node,")
  says(bare_fit(fit, 8), "8 isolated nodes")
  says(mswdro(sim$sources), "no target.*equal weights")
  says(mswdro(NULL, sim$target), "too few independent rows")
  says(new_fit(laplacian(fit), "Bare"), "Heaviest edges")
  says(wdro_laplacian(diag(2)), "1 edge")
})
