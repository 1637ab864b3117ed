test_that("the Bures distance matches the trace formula", {
  set.seed(1)
  for (rows in c(3, 30)) {
    a <- random_covariance(8)
    b <- random_covariance(8, rows)
    root <- matrix_power(a, 0.5)
    cross <- matrix_power(root %*% b %*% root, 0.5)
    expect_equal(bures_distance(a, b), sqrt(sum(diag(a + b - 2 * cross))))
    expect_equal(bures_distance(a, b), bures_distance(b, a))
    expect_lt(bures_distance(b, b), 1e-12)
  }
  expect_equal(bures_distance(diag(c(9, 16)), matrix(0, 2, 2)), 5)
})

test_that("the Bures distance obeys the triangle inequality", {
  set.seed(2)
  for (i in 1:20) {
    x <- replicate(3, random_covariance(5, sample(8, 1)), simplify = FALSE)
    expect_lte(
      bures_distance(x[[1]], x[[3]]),
      bures_distance(x[[1]], x[[2]]) + bures_distance(x[[2]], x[[3]])
    )
  }
})

test_that("the Gelbrich distance adds the means, matched by name", {
  a <- site_summary(
    covariance = with_nodes(diag(c(1, 4)), c("x", "y")), n = 9, mean = c(3, 0)
  )
  b <- site_summary(
    covariance = with_nodes(diag(c(36, 1)), c("y", "x")), n = 9, mean = c(0, 6)
  )
  expect_equal(gelbrich_distance(a, b), 5)
  expect_equal(gelbrich_distance(diag(2), diag(2), c(3, 4)), 5)
})

test_that("commuting covariances average their standard deviations", {
  set.seed(3)
  rotation <- qr.Q(qr(matrix(rnorm(36), 6)))
  spreads <- cbind(runif(6), c(0, 0, runif(4)), runif(6))
  build <- function(sd) rotation %*% (c(sd)^2 * t(rotation))
  weights <- c(0.2, 0.3, 0.5)
  result <- bures_barycenter(lapply(asplit(spreads, 2), build), weights)
  expect_true(result$converged)
  expect_equal(result$covariance, build(spreads %*% weights), tolerance = 1e-8)
})

test_that("two covariances meet on their geodesic", {
  set.seed(4)
  # Sizes on both sides of the switch between back ends.
  for (nodes in c(7, 45)) {
    for (rows in c(4, 100)) {
      a <- random_covariance(nodes)
      b <- random_covariance(nodes, rows)
      root <- matrix_power(a, 0.5)
      map <- solve(root, t(solve(root, matrix_power(root %*% b %*% root, 0.5))))
      step <- 0.7 * diag(nodes) + 0.3 * map
      expect_equal(
        bures_barycenter(list(a, b), c(0.7, 0.3))$covariance,
        step %*% a %*% step,
        tolerance = 1e-7
      )
    }
  }
})

test_that("the fixed point holds with a 5-row site and a shared null space", {
  set.seed(5)
  sim <- simulate_sites(n_target = 5, noise = 0)
  covariances <- lapply(c(sim$sources, list(sim$target)), cov)
  result <- bures_barycenter(covariances, 1:6)
  expect_lt(fixed_point_residual(result$covariance, covariances, 1:6), 1e-8)
  expect_lt(max(abs(rowSums(result$covariance))), 1e-12)
})

test_that("singular sites alone give a minimiser", {
  set.seed(6)
  covariances <- replicate(4, random_covariance(12, 2), simplify = FALSE)
  cost <- function(s) sum(vapply(covariances, bures_distance, 1, s)^2)
  result <- bures_barycenter(covariances)
  expect_true(result$converged)
  for (i in 1:10) {
    nearby <- 0.99 * result$covariance + 0.01 * random_covariance(12, 1)
    expect_gt(cost(nearby), cost(result$covariance))
  }
})

test_that("variances that differ by 1e12 keep their relative accuracy", {
  set.seed(7)
  small <- replicate(3, random_covariance(4), simplify = FALSE)
  large <- replicate(3, random_covariance(4), simplify = FALSE)
  joined <- Map(function(s, l) {
    diag(c(1, 0)) %x% s + diag(c(0, 1e12)) %x% l
  }, small, large)
  result <- bures_barycenter(joined)$covariance
  expect_lt(fixed_point_residual(result[1:4, 1:4], small, rep(1, 3)), 1e-7)
  expect_lt(
    fixed_point_residual(result[5:8, 5:8] / 1e12, large, rep(1, 3)), 1e-7
  )
  expect_equal(
    bures_barycenter(list(small[[1]], 1e12 * small[[1]]))$covariance,
    (1 + 1e6)^2 / 4 * small[[1]]
  )
})

test_that("degenerate inputs have their obvious barycenters", {
  a <- diag(c(4, 16))
  expect_equal(bures_barycenter(list(a))$covariance, a)
  expect_equal(bures_barycenter(list(a, diag(2)), c(1, 0))$covariance, a)
  expect_equal(bures_barycenter(list(a, 0 * a))$covariance, a / 4)
  expect_equal(bures_barycenter(list(0 * a, 0 * a))$covariance, 0 * a)
})

test_that("an unconverged barycenter says so", {
  set.seed(8)
  covariances <- replicate(3, random_covariance(6), simplify = FALSE)
  expect_warning(
    result <- bures_barycenter(covariances, max_iterations = 1),
    class = "mswdro_convergence_warning"
  )
  expect_false(result$converged)
})

test_that("bad covariances and weights are named", {
  good <- with_nodes(diag(2), c("a", "b"))
  skew <- replace(good, 2, 0.5)
  indefinite <- replace(good, 2:3, 2)
  expect_input_error(
    bures_barycenter(list(x = good, y = skew)), "site \"y\" is not symmetric"
  )
  expect_input_error(bures_distance(good, indefinite), "`b` is not positive")
  expect_input_error(bures_distance(good, diag(3)), "has 3 nodes")
  expect_input_error(bures_barycenter(list(good, good), c(1, -1)), "site2")
  expect_input_error(bures_barycenter(list(good, good), c(0, 0)), "all zero")
  expect_input_error(bures_barycenter(list(good, good), 1), "2 numbers")
})
