gaussian_risk <- function(laplacian, covariance) {
  sum(laplacian * covariance) - log(det(laplacian + 1 / ncol(laplacian)))
}

test_that("the worst-case risk is that of the explicit worst-case Gaussian", {
  set.seed(1)
  for (rows in c(4, 40)) for (radius in c(1e-3, 0.3, 5)) {
    sigma <- in_contrasts(random_covariance(9, rows))
    fit <- wdro_laplacian(sigma, epsilon = 0.1)
    graph <- laplacian(fit)
    # The worst law is the centre pushed through g (g I - L)^-1.
    pushed <- function(log_gap) {
      gamma <- norm(graph, "2") + exp(log_gap)
      map <- gamma * solve(gamma * diag(9) - graph)
      map %*% sigma %*% map
    }
    worst <- pushed(uniroot(function(log_gap) {
      reference_bures(sigma, pushed(log_gap)) - radius
    }, c(-7, log(3 * norm(graph, "2") / radius) + 1), tol = 1e-13)$root)
    expect_lt(
      abs(worst_case_risk(fit, radius) - gaussian_risk(graph, worst)), 1e-6
    )
  }
})

test_that("no law in the ball has a larger risk", {
  set.seed(2)
  sigma <- random_covariance(6)
  fit <- wdro_laplacian(sigma, epsilon = 0.05)
  root <- matrix_power(sigma, 0.5)
  risks <- replicate(200, {
    step <- matrix(rnorm(36), 6)
    moved <- root + 0.4 * step / norm(step, "F")
    gaussian_risk(laplacian(fit), tcrossprod(moved))
  })
  expect_lt(max(risks), worst_case_risk(fit, 0.4))
})

test_that("the worst case moves into a direction that the centre lacks", {
  fit <- wdro_laplacian(diag(3))
  fit$laplacian[] <- c(1, -1, 0, -1, 2, -1, 0, -1, 1)
  # All variance lies along the eigenvalue 1, and none along the eigenvalue 3.
  fit$covariance[] <- tcrossprod(c(1, 0, -1)) / 2
  expect_equal(worst_case_risk(fit, 0.2), 1.2^2 - log(3))
  expect_equal(worst_case_risk(fit, 2), 1.5^2 + 3 * (4 - 0.5^2) - log(3))
})

test_that("a radius of zero gives the loss on the data, centred or not", {
  set.seed(3)
  rows <- simulate_sites(6, 0, n_target = 30)$target + rep(1:6, each = 30)
  for (center in c(TRUE, FALSE)) {
    fit <- fit_untuned(NULL, target = rows, center = center)
    expect_equal(worst_case_risk(fit, 0), 6 * heldout_loss(fit, rows))
    expect_equal(worst_case_risk(fit, 1e-300), worst_case_risk(fit, 0))
  }
})

test_that("units shift the risk by a constant, and leave the bounds' gaps", {
  set.seed(4)
  sources <- simulate_sites(6, 2, n_source = 40)$sources
  bounds <- lapply(c(1, 1e-4), function(unit) {
    fit <- mswdro(lapply(sources, `*`, unit), epsilon = 0.1 * unit^2, rho = 0)
    withr::with_seed(1, risk_bounds(fit, 0.1 * unit, draws = 4))
  })
  expect_equal(
    bounds[[2]]$bounds$value - bounds[[1]]$bounds$value,
    c(1, 1, 1, 0) * 5 * log(1e-8),
    tolerance = 1e-6
  )
  expect_equal(bounds[[2]]$rademacher, bounds[[1]]$rademacher, tolerance = 1e-6)
  expect_lt(bounds[[2]]$rademacher, bounds[[2]]$rademacher_bound)
})

test_that("the Frobenius bound is flagged where it falls below the truth", {
  set.seed(5)
  fit <- wdro_laplacian(random_covariance(5), epsilon = 0.1)
  edge <- 2 * (truncation_radius(fit) - signal_size(fit$covariance))
  for (radius in c(0, 0.1, edge)) {
    bounds <- risk_bounds(fit, radius)$bounds
    expect_identical(bounds$valid, c(TRUE, TRUE))
    expect_gte(bounds$value[2], worst_case_risk(fit, radius))
  }
  far <- risk_bounds(fit, 100)
  expect_identical(far$bounds$valid, c(TRUE, FALSE))
  expect_match(printed(far), "NOT VALID.*need rows")
})

test_that("the Rademacher complexity matches the mean over all signs", {
  set.seed(6)
  rows <- matrix(rnorm(32), 8)
  fit <- fit_untuned(NULL, target = rows, center = FALSE)
  rows <- rows - rowMeans(rows)
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 8)))
  exact <- mean(apply(signs, 1, function(s) {
    norm(crossprod(rows * s, rows), "F") / 8
  }))
  found <- risk_bounds(fit, 0, norm_bound = 50, draws = 2000)
  expect_equal(
    found$rademacher, 50 * exact * sqrt(8 / found$rows),
    tolerance = 0.02
  )
})

test_that("the bounds follow their formulas", {
  set.seed(7)
  sigmas <- replicate(2, random_covariance(4), simplify = FALSE)
  fit <- fit_moments(sigmas, n = 400)
  found <- risk_bounds(
    fit, 0.001, 0.8,
    norm_bound = 9, lipschitz = 2, truncation = 5, excess = 0.5, c_sample = 3,
    draws = 3
  )
  # The fit's own epsilon is 2 R r, so it misses no part of the least bound.
  objective <- fit$convergence$objective
  delta <- 4 * found$rademacher + 9 * 2 * 50 * sqrt(2 * log(10) / 400)
  expect_equal(
    found$bounds$value[-1], c(objective, objective + delta, 2 * delta + 0.18)
  )
  expect_equal(found$rademacher_bound, 9 * 50 / 20)
  expect_equal(found$sample_complexity, ceiling((3 * 27 * 50 * 2)^2 * log(10)))
})

test_that("vacuous bounds are called so", {
  set.seed(8)
  fit <- fit_untuned(simulate_sites(8, 2, rewire = 0)$sources)
  found <- risk_bounds(fit, 0.1, draws = 3)
  expect_identical(found$bounds$vacuous, c(FALSE, TRUE, TRUE, TRUE))
  expect_match(printed(found), "informative.*VACUOUS.*complete graph")
  uniform <- function(weight) {
    fit$laplacian[] <- weight * centering(8)
    worst_case_risk(fit, 0.1)
  }
  expect_equal(found$reference, optimize(uniform, c(0.01, 50))$objective)
})

test_that("a disconnected graph has infinite risk, and no NaN", {
  set.seed(9)
  fit <- fit_untuned(simulate_sites(6, 2)$sources)
  expect_equal(worst_case_risk(bare_fit(fit), 0.2), worst_case_risk(fit, 0.2))
  for (isolated in c(1, 6)) {
    found <- risk_bounds(bare_fit(fit, isolated), 0.2, draws = 2)
    expect_identical(found$bounds$value, rep(Inf, 4))
    expect_identical(found$bounds$vacuous, rep(TRUE, 4))
  }
})

test_that("bad arguments of the certificates are named", {
  fit <- wdro_laplacian(diag(3))
  expect_input_error(worst_case_risk(fit, -1), "`radius` must be")
  expect_input_error(worst_case_risk(diag(3), 1), "must be a fit")
  expect_input_error(risk_bounds(fit, 1, norm_bound = 0.1), "`norm_bound`")
  expect_input_error(risk_bounds(fit, 1, level = 90), "`level`")
})

test_that("the ADMM's Lyapunov function falls at a fixed penalty", {
  set.seed(10)
  for (penalty in c(0.1, 1, 10)) {
    sigma <- random_covariance(7, 5)
    state <- function(steps) {
      settings <- solver_settings("admm", 1e-13, steps, penalty)
      cpp_solve(sigma, 0.2, 0.05, NULL, NULL, settings, core_control(1))$admm
    }
    limit <- state(20000)
    states <- lapply(1:25, state)
    potential <- vapply(states, function(s) {
      penalty * sum((s$copy - limit$copy)^2) +
        sum((s$dual - limit$dual)^2) / penalty
    }, 1)
    promised <- with(
      states[[25]], penalty * primal_residual^2 + dual_residual^2 / penalty
    )
    expect_true(all(-diff(potential) >= promised[-1] - 1e-10))
    expect_true(all(diff(potential) < 0))
  }
})
