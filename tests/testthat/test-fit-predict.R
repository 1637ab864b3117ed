set.seed(1)
sim <- simulate_sites(nodes = 7, sources = 2, n_target = 40)
target <- t(t(sim$target) * 1:7 + 11:17)
fit <- mswdro(sim$sources, target[1:30, ], standardize = TRUE)
new <- target[31:40, ]

# A path a - b - c, a pair d - e, and the isolated f; without sites.
broken <- local({
  weights <- matrix(0, 6, 6, dimnames = list(letters[1:6], letters[1:6]))
  weights[cbind(c(1, 2, 4), c(2, 3, 5))] <- c(1, 3, 2)
  new_fit(laplacian_of(weights + t(weights)), "test")
})

test_that("a node is the weighted mean of its neighbours, in its own units", {
  centre <- colMeans(target[1:30, ])
  spread <- apply(target[1:30, ], 2, stats::sd)
  means <- scale(new, centre, spread) %*% prop.table(adjacency(fit), 2)
  expect_equal(predict(fit, new), t(t(means) * spread + centre))
  expect_identical(predict(fit, as.data.frame(new[, 7:1])), predict(fit, new))
  expect_equal(predict(fit, new[2, ]), predict(fit, new)[2, , drop = FALSE])
  expect_identical(predict(fit), predict(fit, target[1:30, ]))
})

test_that("predictions with missing nodes are Gaussian conditional means", {
  plain <- wdro_laplacian(stats::cov(sim$target), epsilon = 0.1)
  # A wide prior on the level that all nodes share.
  sigma <- matrix_power(laplacian(plain), -1) + 1e6
  x <- sim$target[1:12, ]
  x[sample(length(x), 20)] <- NA
  expected <- x
  for (cell in seq_along(x)) {
    i <- row(x)[cell]
    j <- col(x)[cell]
    given <- setdiff(which(!is.na(x[i, ])), j)
    slopes <- solve(sigma[given, given], sigma[given, j])
    expected[cell] <- sum(x[i, given] * slopes)
  }
  expect_equal(predict(plain, x), expected, tolerance = 1e-5)
  expect_equal(
    predict(plain, x, type = "fill"), ifelse(is.na(x), expected, x),
    tolerance = 1e-5
  )
})

test_that("absent columns are missing nodes", {
  gaps <- new
  gaps[, 2:3] <- NA
  expect_identical(predict(fit, new[, -(2:3)]), predict(fit, gaps))
})

test_that("nodes that nothing observed reaches get their mean", {
  x <- rbind(c(4, 1, 8, 2, 3, 9), c(4, NA, 8, NA, 3, 9), NA)
  expected <- rbind(c(1, 7, 1, 3, 2, 0), c(8, 7, 4, 3, 0, 0), 0)
  expect_equal(unname(predict(broken, x)), expected)
  expect_equal(predict(fit, new[1, ] * NA)[1, ], colMeans(target[1:30, ]))
})

test_that("another site, or no target, brings other means", {
  shifted <- list(a = sim$sources[[1]] + 5, b = sim$sources[[2]] - 1)
  free <- mswdro(shifted)
  means <- vapply(shifted, colMeans, numeric(7))
  nothing <- rep(NA_real_, 7)
  expect_equal(predict(free, nothing, site = "a")[1, ], means[, "a"])
  expect_equal(predict(free, nothing)[1, ], rowMeans(means))
  expect_input_error(predict(free), "newdata")
  expect_input_error(predict(free, new, site = "c"), "must be one of")
})

test_that("subjects are predicted as subjects", {
  site <- site_subjects(new, rep(c("p", "q"), each = 5), c("ill", "well"))
  predicted <- predict(fit, site)
  expect_identical(attributes(predicted), attributes(site))
  expect_equal(as.matrix(predicted), predict(fit, new))
})

test_that("rows that do not suit the fit are refused", {
  expect_input_error(predict(fit, cbind(new, age = 1)), "age")
  expect_input_error(predict(fit, unname(new[, -1])), "has 6 nodes")
  expect_input_error(predict(fit, new / 0), "infinite")
  expect_input_error(predict(fit, data = new), "Unknown argument")
})

test_that("simulated rows have the pseudoinverse as their covariance", {
  x <- simulate(broken, 40000, seed = 1, noise = 0.3)
  expected <- matrix_power(laplacian(broken), -1) + diag(0.09, 6)
  expect_lt(max(abs(stats::cov(x) - expected)), 0.02)
  expect_identical(simulate(broken, 2)[, "f"], c(0, 0))

  x <- simulate(fit, 40000, seed = 1)
  spread <- apply(target[1:30, ], 2, stats::sd)
  expected <- matrix_power(laplacian(fit), -1) * tcrossprod(spread)
  expect_lt(relative_error(stats::cov(x), expected), 0.03)
  expect_equal(colMeans(x), colMeans(target[1:30, ]), tolerance = 0.01)
})

test_that("a seed fixes the rows and leaves the random numbers alone", {
  before <- .Random.seed
  expect_identical(simulate(fit, seed = 2), simulate(fit, seed = 2))
  expect_identical(.Random.seed, before)
  expect_false(identical(simulate(fit), simulate(fit)))
  expect_identical(dimnames(simulate(fit)), list(NULL, fit$nodes))
})
