simulated_covariance <- function(nodes, rows) {
  cov(simulate_sites(nodes, 0, n_target = rows)$target)
}

for (solver in c("newton", "admm")) {
  bar <- c(newton = 1e-6, admm = 1e-5)[[solver]]

  test_that(paste(solver, "meets the KKT conditions in any units"), {
    set.seed(1)
    for (rows in c(8, 200)) {
      sigma <- simulated_covariance(25, rows)
      for (unit in c(1e-8, 1, 1e8)) {
        for (penalty in c(0, 0.1) * unit) {
          s <- unit * sigma
          fit <- wdro_laplacian(s, penalty, penalty / 5, solver = solver)
          kkt <- reference_kkt(laplacian(fit), s, penalty, penalty / 5)
          expect_lt(kkt, bar)
          expect_lt(abs(kkt - fit$convergence$kkt), 1e-9)
        }
      }
      expect_laplacian(laplacian(fit))
    }
  })

  test_that(paste(solver, "keeps to a mask"), {
    set.seed(2)
    sigma <- simulated_covariance(12, 30)
    mask <- abs(row(sigma) - col(sigma)) %in% c(1, 3, 4)
    dim(mask) <- dim(sigma)
    fit <- wdro_laplacian(sigma, 0.05, mask = mask, solver = solver)
    expect_true(all(adjacency(fit)[!mask] == 0))
    expect_lt(reference_kkt(laplacian(fit), sigma, 0.05, 0, mask), bar)
  })

  test_that(paste(solver, "gains from a warm start"), {
    set.seed(3)
    sigma <- simulated_covariance(20, 50)
    cold <- wdro_laplacian(sigma, 0.1, 0.01, solver = solver)
    start <- wdro_laplacian(sigma, 0.1, 0.01)
    warm <- wdro_laplacian(sigma, 0.1, 0.01, solver = solver, start = start)
    expect_lt(warm$convergence$iterations, cold$convergence$iterations / 4)
    expect_equal(laplacian(warm), laplacian(cold), tolerance = 1e-4)
  })

  test_that(paste(solver, "warns when it stops short"), {
    set.seed(4)
    sigma <- simulated_covariance(20, 50)
    expect_warning(
      fit <- wdro_laplacian(sigma, solver = solver, max_iterations = 1),
      class = "mswdro_convergence_warning"
    )
    expect_output(print(fit), "NOT CONVERGED")
  })
}

test_that("a population covariance gives back its Laplacian", {
  set.seed(5)
  for (nodes in c(2, 15, 50)) {
    truth <- simulate_sites(nodes, 0)$laplacian
    fit <- wdro_laplacian(solve(truth + 1 / nodes))
    expect_equal(laplacian(fit), truth, tolerance = 1e-5)
  }
})

test_that("on a tree, each weight is one over its cost", {
  set.seed(6)
  sigma <- random_covariance(9)
  fit <- wdro_laplacian(sigma, rho = 0.1, mask = igraph::make_tree(9, 2))
  edges <- unname(adjacency(fit) > 0)
  expect_equal(sum(edges), 16)
  cost <- pair_differences(sigma) + 0.4
  expect_equal(adjacency(fit)[edges], 1 / cost[edges])
})

test_that("the fast solver copes with few rows and unequal variances", {
  set.seed(7)
  for (i in 1:30) {
    nodes <- sample(3:40, 1)
    spread <- 10^runif(nodes, 0, sample(0:4, 1))
    sigma <- simulated_covariance(nodes, sample(c(3, 6, 100), 1)) *
      tcrossprod(spread)
    epsilon <- sample(c(0, 1e-3, 10), 1)
    fit <- wdro_laplacian(sigma, epsilon)
    expect_lt(reference_kkt(laplacian(fit), sigma, epsilon), 1e-5)
  }
})

test_that("the ADMM's trace ends at the optimal objective", {
  set.seed(8)
  sigma <- 50 * simulated_covariance(10, 40)
  fit <- wdro_laplacian(sigma, 2, 1, solver = "admm")
  l <- laplacian(fit)
  objective <- sum(sigma * l) - determinant(l + 0.1)$modulus[[1]] +
    sum(abs(l)) + 2 * norm(l, "F")
  trace <- fit$convergence$trace
  expect_equal(fit$convergence$objective, objective)
  expect_equal(trace$objective[nrow(trace)], objective, tolerance = 1e-6)
  expect_lt(trace$primal_residual[nrow(trace)], 1e-4 * trace$primal_residual[1])
  expect_gt(length(unique(trace$admm_penalty)), 1)
})

test_that("duplicated columns are an error only where they are unbounded", {
  set.seed(9)
  x <- simulate_sites(6, 0)$target
  x[, "V5"] <- x[, "V2"] + 3
  expect_input_error(wdro_laplacian(cov(x)), "\"V2\" and \"V5\"")
  expect_true(wdro_laplacian(cov(x), epsilon = 0.1)$convergence$converged)
  mask <- matrix(TRUE, 6, 6)
  mask[2, 5] <- mask[5, 2] <- FALSE
  expect_true(wdro_laplacian(cov(x), mask = mask)$convergence$converged)
})

test_that("bad masks and settings are named", {
  sigma <- diag(4)
  apart <- diag(2) %x% matrix(1, 2, 2)
  expect_input_error(wdro_laplacian(sigma, mask = apart), "disconnects.*V1")
  expect_input_error(
    wdro_laplacian(sigma, mask = lower.tri(sigma)), "not symmetric"
  )
  expect_input_error(wdro_laplacian(sigma, mask = diag(3)), "has 3 nodes")
  expect_input_error(wdro_laplacian(sigma, epsilon = -1), "`epsilon`")
  expect_input_error(wdro_laplacian(sigma, solver = "x"), "`solver`")
  expect_input_error(wdro_laplacian(sigma, start = sigma), "not a Laplacian")
})
