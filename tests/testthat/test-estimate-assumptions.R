path <- path_precision(rep(c(0.4, -0.3), length.out = 11))

check <- function(fit, name) {
  checks <- summary(fit)$checks
  checks[checks$check == name, ]
}

# The check fails with the `cure`, and passes once that is applied.
expect_cured <- function(sites, name, cure, ...) {
  fit <- function(...) {
    suppressMessages(suppressWarnings(fit_signed(sites, "site1", ...)))
  }
  before <- check(fit(family = "gaussian"), name)
  expect_false(before$passed)
  expect_match(before$finding, cure, fixed = TRUE)
  expect_true(check(fit(...), name)$passed)
}

test_that("data that meet every assumption pass, with no seed used", {
  set.seed(1)
  fit <- fit_signed(gaussian_sites(path, 3, 150), "site1", family = "gaussian")
  sparse <- select_edges(fit, sweeps = 100)
  before <- .Random.seed
  found <- summary(sparse)
  expect_identical(.Random.seed, before)
  expect_identical(found$checks$passed, rep(TRUE, 6))
  expect_match(printed(found), "Checks of the .*\\[pass\\] chains: [^[]*$")
  expect_identical(check(fit, "chains")$passed, NA)
  sparse$details$selection$unsettled <- 9
  expect_match(printed(summary(sparse)), "FAIL. chains: .*9 pairs.*= 500")
})

test_that("each broken assumption is found, and its cure works", {
  set.seed(2)
  sites <- gaussian_sites(path, 3, 150)
  each <- function(change) lapply(sites, change)
  expect_cured(each(function(x) {
    with_column(x, 1, x[, 1] + c(0, x[-150, 9]))
  }), "lags", "lags = 1", lags = 1)
  expect_cured(
    each(function(x) with_column(x, 2, x[, 2] > 0)), "ordinal columns",
    "(\"V2\"). Use family = \"ordinal\"",
    family = "ordinal"
  )
  expect_cured(
    each(function(x) x + rnorm(150)), "hidden factors", "hidden = 1",
    hidden = 1
  )
  expect_cured(
    each(function(x) x / sqrt(rchisq(150, 3))), "outliers", "\"student\"",
    family = "student"
  )
})

test_that("unlike clusters fail only where the graph rests on them", {
  set.seed(3)
  sim <- clustered_sites()
  passes <- function(...) {
    judge_clusters(suppressWarnings(fit_signed(sim$sources, ...)))$passed
  }
  expect_true(passes(sim$target))
  expect_false(passes(sim$target, clusters = 1))
  expect_false(passes(sim$target, fusion = "pooled"))
  expect_false(passes())
})

test_that("what cannot be checked is skipped, and says why", {
  set.seed(4)
  summaries <- lapply(gaussian_sites(path, 2, 100), site_summary)
  checks <- summary(fit_signed(summaries))$checks
  expect_identical(checks$passed, c(TRUE, NA, NA, TRUE, NA, NA))
  wide <- fit_signed(NULL, matrix(rnorm(61 * 130), 130), epsilon = 0, rho = 0.5)
  expect_match(check(wide, "hidden factors")$finding, "so large a fit")
  expect_null(summary(wdro_precision(diag(3)))$checks)
})
