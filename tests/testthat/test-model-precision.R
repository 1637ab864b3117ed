few_rows <- function(rows, nodes) {
  cov(simulate_signed(nodes, 1, n_target = rows, units = 0)$target)
}

random_mask <- function(nodes, share) {
  mask <- matrix(runif(nodes^2) < share, nodes) & lower.tri(diag(nodes))
  mask | t(mask)
}

expect_optimal <- function(sigma, epsilon, rho, mask = NULL, ...) {
  fit <- expect_silent(wdro_precision(sigma, epsilon, rho, mask, ...))
  allowed <- if (is.null(mask)) TRUE else mask
  expect_lt(signed_kkt(fit, sigma, epsilon, rho, allowed), 1e-6)
  expect_true(all(adjacency(fit)[!allowed] == 0))
  fit
}

test_that("singular covariances meet the KKT conditions at any scale", {
  set.seed(1)
  for (size in list(c(10, 25), c(30, 90))) {
    sigma <- few_rows(size[1], size[2])
    parts <- outer(seq_len(size[2]) %% 3, seq_len(size[2]) %% 3, "==")
    for (unit in c(1, 1e-8, 1e8)) {
      expect_optimal(unit * sigma, 0, unit * 0.1)
      expect_optimal(unit * sigma, unit * 0.1, 0)
      expect_optimal(unit * sigma, unit * 0.1, unit * 0.1)
      expect_optimal(unit * sigma, unit * 0.01, 0, random_mask(size[2], 0.3))
      expect_optimal(unit * sigma, 0, unit * 0.05, parts)
    }
  }
})

test_that("unequal units and a small rho do not stall the solver", {
  set.seed(2)
  for (size in list(c(3, 25), c(10, 25), c(20, 50))) {
    sigma <- few_rows(size[1], size[2])
    units <- tcrossprod(10^seq(-2, 2, length.out = size[2]))
    expect_optimal(sigma, 0, 1e-3)
    expect_optimal(sigma * units, 0, 0.005)
    expect_optimal(sigma * units, 0.1, 0.1)
    expect_optimal(sigma * units^2, 0, 0.1)
  }
})

test_that("nearly equal columns do not stall the solver", {
  units <- tcrossprod(10^seq(-2, 2, length.out = 25))
  for (seed in 1:40) {
    set.seed(seed)
    sigma <- few_rows(3, 25)
    expect_optimal(sigma, 0, 1e-3)
    expect_optimal(sigma * units, 0, 0.005)
    expect_optimal(sigma * units, 0.1, 0.1)
  }
})

test_that("without epsilon it is the graphical lasso, zeros included", {
  skip_if_not_installed("glasso")
  set.seed(3)
  for (sigma in list(few_rows(10, 25), few_rows(200, 15))) {
    peer <- glasso::glasso(sigma, 0.1, thr = 1e-9, penalize.diagonal = FALSE)$wi
    found <- unname(precision(wdro_precision(sigma, rho = 0.1)))
    expect_lt(max(abs(found - peer)), 1e-4)
    expect_identical(found == 0, peer == 0)
  }
})

test_that("a problem that falls into blocks has the optimum of the whole", {
  set.seed(8)
  sigma <- cov2cor(few_rows(60, 30))
  for (mask in list(NULL, random_mask(30, 0.5))) {
    fit <- expect_optimal(sigma, 0, 0.33, mask)
    k <- precision(fit)
    sizes <- table(node_components(k))
    expect_true(sum(sizes > 1) > 1 && any(sizes == 1))
    value <- sum(sigma * k) - c(determinant(k)$modulus) +
      0.33 * sum(abs(k[row(k) != col(k)]))
    expect_equal(fit$convergence$objective, value)
    dense <- wdro_precision(sigma, rho = 0.01)
    warm <- expect_optimal(sigma, 0, 0.33, mask, start = dense)
    expect_equal(precision(warm), k, tolerance = 1e-5)
  }
})

test_that("closed forms are met", {
  set.seed(4)
  solved <- function(...) unname(precision(wdro_precision(...)))
  sigma <- random_covariance(6)
  expect_equal(solved(sigma), solve(sigma))
  units <- tcrossprod(10^(-3:2))
  expect_equal(solved(sigma * units) * units, solve(sigma))
  expect_equal(solved(sigma, rho = 10), diag(1 / diag(sigma)))
  expect_equal(solved(sigma, mask = diag(6)), diag(1 / diag(sigma)))
  expect_equal(solved(2 * diag(4), 3), diag(4) / (2 + 3 / 2), tolerance = 1e-6)
  expect_equal(solved(matrix(0, 4, 4), 1), 2 * diag(4), tolerance = 1e-6)
  expect_equal(
    solved(rbind(c(1, -0.6), c(-0.6, 2)), rho = 0.2),
    solve(rbind(c(1, -0.4), c(-0.4, 2))),
    tolerance = 1e-6
  )
  chain <- diag(-c(0, rep(1, 4), 0) / diag(sigma))
  for (j in 1:5) {
    pair <- j + 0:1
    chain[pair, pair] <- chain[pair, pair] + solve(sigma[pair, pair])
  }
  neighbours <- abs(row(sigma) - col(sigma)) == 1
  expect_equal(solved(sigma, mask = neighbours), chain, tolerance = 1e-6)
})

test_that("no start changes the optimum", {
  set.seed(5)
  sigma <- few_rows(10, 15)
  mask <- random_mask(15, 0.5)
  starts <- list(
    wdro_precision(sigma, rho = 0.3), wdro_laplacian(sigma, 0.1), 1e9 * diag(15)
  )
  for (start in starts) {
    expect_optimal(sigma, 0, 0.1, start = start)
    expect_optimal(sigma, 0.1, 0, mask, start = start)
  }
  cold <- wdro_precision(sigma, 0.1)
  warm <- wdro_precision(sigma, 0.1, start = cold)
  expect_equal(warm$convergence$iterations, 0)
  expect_input_error(wdro_precision(sigma, 1, start = -sigma), "definite")
})

test_that("a problem without an optimum says why", {
  set.seed(6)
  sigma <- few_rows(10, 25)
  masks <- list(
    NULL, outer(1:25 %% 2, 1:25 %% 2, "=="), abs(outer(1:25, 1:25, "-")) < 10,
    random_mask(25, 0.8), random_mask(25, 0.95)
  )
  for (mask in masks) {
    expect_input_error(wdro_precision(sigma, mask = mask), "singular.*`rho`")
  }
  expect_optimal(sigma, 0, 0, abs(outer(1:25, 1:25, "-")) < 4)
  # Four vectors that turn one way in a plane: every clique is regular.
  turning <- cos(outer(0:3, 0:3, "-") * 0.5)
  cycle <- outer(0:3, 0:3, "-") %% 2 == 1
  expect_input_error(wdro_precision(turning, mask = cycle), "singular")
  sigma[3, ] <- sigma[, 3] <- 0
  for (rho in 0:1) {
    expect_input_error(wdro_precision(sigma, 0, rho), "no variance.*\"V3\"")
  }
  expect_true(wdro_precision(sigma, 0.1)$convergence$converged)
})
