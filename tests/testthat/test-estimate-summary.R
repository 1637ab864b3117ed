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
  # The likeliest independent nodes, by a search that shares no code.
  basis <- contrast_basis(8)
  contrasts <- t(basis) %*% fit$covariance %*% basis
  precision <- function(logs) solve(t(basis) %*% diag(exp(logs)) %*% basis)
  loss <- function(logs) {
    sum(contrasts * precision(logs)) - log(det(precision(logs)))
  }
  control <- list(reltol = 1e-15)
  best <- optim(numeric(8), loss, method = "BFGS", control = control)
  fit$laplacian[] <- basis %*% precision(best$par) %*% t(basis)
  expect_equal(summary(fit)$explained, 0)
})

test_that("a signed fit explains between none and all of the dependence", {
  sigma <- cov(swiss)
  expect_equal(summary(wdro_precision(sigma))$explained, 1)
  expect_equal(summary(wdro_precision(sigma, rho = 1e4))$explained, 0)
  fit <- wdro_precision(sigma, rho = 20)
  loss <- function(k) sum(sigma * k) - log(det(k))
  best <- optimize(function(c) loss(c * precision(fit)), c(0.1, 10), tol = 1e-9)
  ends <- c(loss(diag(1 / diag(sigma))), loss(solve(sigma)))
  expect_equal(summary(fit)$explained, (best$objective - ends[1]) / diff(ends))
  expect_null(summary(fit)$negative)
})

test_that("noise has no dependence to explain, in any units and sizes", {
  set.seed(6)
  # Nodes, rows, and the spread of the units.
  cases <- list(c(12, 200, 0), c(12, 200, 1), c(30, 20, 0), c(5, 2000, 1))
  for (model in c("laplacian", "signed")) {
    for (case in cases) {
      sites <- replicate(5, simplify = FALSE, {
        units <- exp(case[3] * rnorm(case[1]))
        t(units * matrix(rnorm(case[1] * case[2]), case[1]))
      })
      found <- summary(mswdro(sites, "source5", model = model))
      expect_null(found$explained)
      expect_match(printed(found), "no dependence to explain")
    }
  }
})

test_that("one dependent pair among many nodes is not taken for noise", {
  set.seed(7)
  rows <- matrix(rnorm(200 * 40), 200)
  rows[, 2] <- rows[, 2] + 0.7 * rows[, 1]
  expect_gt(summary(mswdro(NULL, rows, model = "signed"))$explained, 0)
})

test_that("a level that all nodes share is no dependence for a Laplacian", {
  set.seed(8)
  rows <- t(1:6 * matrix(rnorm(3000), 6)) + 3 * rnorm(500)
  found <- summary(mswdro(NULL, rows, model = "laplacian"))
  expect_null(found$explained)
  expect_match(printed(found), "no dependence to explain in the differences")
  expect_gt(summary(mswdro(NULL, rows, model = "signed"))$explained, 0.9)
})

test_that("advice about units names the signed model, and spares it", {
  rows <- t(c(1, 1, 1, 10) * t(stock_sites()$a))
  says <- function(model) {
    printed(summary(despite_crash(mswdro(NULL, rows, model = model))))
  }
  expect_match(says("laplacian"), "units differ, use model = \"signed\"")
  expect_false(grepl("units differ", says("signed")))
})

test_that("less than half of the weight is not called most", {
  sites <- split(iris[1:4], iris$Species)
  fit <- fit_untuned(sites, weights = c(45, 30, 25), model = "signed")
  found <- summary(fit)
  expect_match(printed(found), "No source has over half.*\"setosa\" .45%")
})

test_that("summaries print as they should", {
  fit <- function(model) mswdro(iris, "setosa", "Species", model = model)
  expect_printed(summary(fit("laplacian")))
  expect_printed(summary(fit("signed")))
  expect_printed(summary(wdro_precision(diag(3))))
})

test_that("a negative partial correlation is found, and noise is not", {
  set.seed(4)
  weights <- 1 - diag(6)
  weights[2, 5] <- weights[5, 2] <- -1.2
  root <- matrix_power(laplacian_of(weights), -0.5)
  rows <- matrix(rnorm(6000), ncol = 6) %*% root
  found <- summary(fit_untuned(list(rows), model = "laplacian"))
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
