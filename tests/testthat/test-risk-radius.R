white_rows <- function(rows, nodes = 5) matrix(rnorm(rows * nodes), rows)

# The bootstrap's mean squared distance over the true one, for a site whose
# population has the second moment `truth`.
calibration <- function(draw, truth = diag(5), center = TRUE) {
  squares <- replicate(40, {
    fit <- fit_untuned(list(draw()), center = center)
    sampler <- centre_sampler(fit)
    c(
      mean(replicate(10, sampler$draw()^2)),
      contrast_distance(fit$covariance, truth)^2
    )
  })
  mean(squares[1, ]) / mean(squares[2, ])
}

test_that("resamples err as much as samples do, for every kind of site", {
  set.seed(1)
  lagged <- function() {
    rows <- stats::filter(white_rows(450), 0.8, "recursive") * 0.6
    rows[-(1:50), ]
  }
  repeated <- function() {
    site_subjects(white_rows(30)[rep(1:30, 8), ], subject = rep(1:30, 8))
  }
  shifted <- function() site_summary(white_rows(60) + rep(1:5, each = 60))
  ratios <- c(
    rows = calibration(function() white_rows(60)),
    lagged = calibration(lagged),
    subjects = suppressWarnings(
      calibration(repeated),
      classes = "mswdro_repeat_warning"
    ),
    summary = calibration(function() site_summary(white_rows(60))),
    uncentred = calibration(shifted, diag(5) + tcrossprod(1:5), FALSE)
  )
  expect_true(all(abs(log(ratios)) < log(1.35)), label = toString(ratios))
})

test_that("the radius covers a site with fewer rows than nodes", {
  set.seed(7)
  covered <- replicate(100, {
    fit <- fit_untuned(list(white_rows(3)))
    sampler <- centre_sampler(fit)
    contrast_distance(fit$covariance, diag(5)) <=
      upper_quantile(replicate(9, sampler$draw()), 0.9)
  })
  expect_gte(mean(covered), 0.85)
})

test_that("subjects are resampled whole", {
  set.seed(2)
  subjects <- list(white_rows(20), 2 * white_rows(30))
  fit <- fit_untuned(list(site_subjects(subjects)))
  sampler <- site_sampler(fit$sites[[1]], fit)
  traces <- unique(replicate(30, sum(diag(sampler$draw()))))
  expect_equal(
    sort(traces), vapply(subjects, function(x) sum(diag(cov(x))), 1) * 50 / 49
  )
})

test_that("the radius shrinks with the rows, and grows with the level", {
  set.seed(3)
  radius <- function(rows, ...) {
    fit <- fit_untuned(list(white_rows(rows), 2 * white_rows(rows)))
    ambiguity_radius(fit, replicates = 40, ...)
  }
  small <- radius(50)
  expect_equal(small$radius / radius(800)$radius, 4, tolerance = 0.25)
  expect_identical(small$radius, unname(sort(small$distances))[37])
  expect_lt(radius(50, level = 0.2)$radius, small$radius)
  expect_match(printed(small), "40 bootstrap replicates.*may miss the target")
})

test_that("a seed fixes the radius, whatever the threads", {
  set.seed(4)
  sim <- simulate_sites(threaded_nodes, 2, n_source = 150, n_target = 4)
  fit <- fit_untuned(sim$sources, target = sim$target, weights = 1:3)
  radii <- lapply(1:2, function(threads) {
    set.seed(1)
    ambiguity_radius(fit, replicates = 9, threads = threads)
  })
  expect_identical(radii[[1]], radii[[2]])
  expect_match(radii[[1]]$scheme[["target"]], "filled")
})

test_that("the paper's radius and the gap follow their formulas", {
  # For multiples of one matrix, distances are differences of the scales.
  scales <- c(1, 2, 6)
  fit <- fit_moments(lapply(scales^2 / 3, `*`, diag(4)), n = 50)
  found <- ambiguity_radius(
    fit, 0.8, "paper", "leave_one_out",
    c0 = 2, kappa = 5, c1 = 7
  )
  xi <- 7 / 50 * log(2 * 3 / 0.1)
  expect_equal(found$sampling, 0.4 * ((14 / 3)^0.25 * xi^0.25 + sqrt(xi)))
  expect_equal(unname(found$gaps), c(3, 1.5, 4.5))
  expect_equal(found$radius, found$sampling + 4.5)
  expect_equal(found$epsilon, 2 * truncation_radius(fit, 0.8) * found$radius)
  expect_match(printed(found), "covers only about 75%.*VACUOUS")
  given <- ambiguity_radius(fit, method = "paper", gap = 0.25)
  expect_equal(given$radius - given$sampling, 0.25)
})

test_that("the truncation radius follows its formula, and holds the rows", {
  mean <- c(3, -3, 0, 0)
  tail <- sqrt(3) + sqrt(2 * log(100 / 0.1))
  fit <- function(...) fit_moments(list(diag(4)), 1, list(mean + 9), ...)
  expect_equal(truncation_radius(fit()), tail)
  expect_equal(truncation_radius(fit(center = FALSE)), tail + sqrt(18))
  expect_equal(
    truncation_radius(wdro_laplacian(diag(4)), 0.5), sqrt(3) + sqrt(2 * log(2))
  )
  set.seed(5)
  longest <- replicate(100, {
    sqrt(max(rowSums((white_rows(100, 4) %*% centering(4))^2)))
  })
  expect_gte(mean(longest < tail), 0.9)
})

test_that("mswdro() takes a radius in place of epsilon", {
  set.seed(6)
  sources <- simulate_sites(6, 2)$sources
  fit <- mswdro(sources, radius = 0.01, rho = 0)
  epsilon <- 2 * truncation_radius(fit) * 0.01
  expect_equal(
    laplacian(fit), laplacian(mswdro(sources, epsilon = epsilon, rho = 0))
  )
  expect_match(described(fit), "radius 0.01")
  radius <- ambiguity_radius(fit, 0.5, "paper")
  expect_equal(mswdro(sources, radius = radius)$epsilon, radius$epsilon)
  expect_input_error(mswdro(sources, epsilon = 1, radius = 1), "not both")
  expect_input_error(mswdro(sources, radius = -1), "`radius` must be")
})

test_that("bad arguments of the radius are named", {
  fit <- fit_moments(list(diag(3)))
  radius <- function(...) ambiguity_radius(fit, ...)
  expect_input_error(radius(gap = "leave_one_out"), "needs at least 2")
  expect_input_error(radius(gap = -1), "`gap`")
  expect_input_error(radius(level = 0.99, replicates = 50), "at least 99")
  expect_input_error(radius(kappa = 2), "method = \"paper\"")
})
