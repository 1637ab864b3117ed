# With two nodes the weight is 1 / var(x1 - x2). From n independent Gaussian
# rows, its 90% interval spans about 2 * 1.645 * sqrt(2 / n) on the log scale.
relative_width <- function(site, n, ...) {
  fit <- mswdro(NULL, site, model = "laplacian", epsilon = 0, rho = 0)
  table <- edge_intervals(fit, level = 0.9, replicates = 300, ...)
  structure(
    log(table$upper / table$lower) / (2 * qnorm(0.95) * sqrt(2 / n)),
    resampled = unname(attr(table, "resampled"))
  )
}

test_that("rows and summaries give the interval of a variance", {
  set.seed(1)
  rows <- matrix(rnorm(2000), ncol = 2)
  width <- relative_width(rows, 1000)
  expect_lt(abs(width - 1), 0.2)
  expect_identical(attr(width, "resampled"), "rows")
  expect_lt(abs(relative_width(site_summary(rows), 1000) - 1), 0.2)
})

test_that("blocks allow for autocorrelation, and rows do not", {
  set.seed(2)
  rows <- apply(matrix(rnorm(8000), ncol = 2), 2, stats::filter, 0.8, "r")
  effective <- 4000 * (1 - 0.8^2) / (1 + 0.8^2)
  width <- relative_width(rows, effective)
  expect_lt(abs(width - 1), 0.25)
  expect_match(attr(width, "resampled"), "blocks")
  given <- relative_width(
    rows, effective,
    resample = "blocks", block_length = 50
  )
  expect_lt(abs(given - 1), 0.25)
  expect_lt(relative_width(rows, effective, resample = "rows"), 0.6)
})

test_that("subjects stay whole", {
  set.seed(3)
  # A subject repeats one row, so that only the subjects count.
  subject <- rep(1:300, each = 5)
  rows <- matrix(rnorm(600), ncol = 2)[subject, ]
  expect_warning(
    width <- relative_width(site_subjects(rows, subject), 300),
    class = "mswdro_repeat_warning"
  )
  expect_lt(abs(width - 1), 0.25)
  expect_match(attr(width, "resampled"), "subjects")
})

test_that("a selected fit's intervals hold the true weights", {
  set.seed(4)
  sim <- simulate_sites(8, sources = 2, density = 0.4, n_target = 1000)
  fit <- select_edges(mswdro(sim$sources, sim$target), sweeps = 60)
  table <- edge_intervals(fit, replicates = 60, all = TRUE)
  expect_equal(table[1:5], edge_table(fit, all = TRUE))
  truth <- -sim$laplacian[lower.tri(sim$laplacian)]
  expect_gt(mean(table$lower <= truth & truth <= table$upper), 0.85)
  expect_gt(min(table$frequency[truth > 0]), 0.9)
  expect_lt(mean(table$frequency[truth == 0]), 0.15)
})

test_that("the seed fixes the intervals, even for a target of three rows", {
  set.seed(5)
  sim <- simulate_sites(nodes = 5, sources = 2, n_target = 3)
  dense <- mswdro(sim$sources, sim$target, standardize = TRUE)
  for (fit in list(dense, select_edges(dense, sweeps = 20))) {
    run <- function() withr::with_seed(1, edge_intervals(fit, replicates = 20))
    table <- run()
    expect_identical(run(), table)
    expect_equal(table[1:3], edge_table(fit)[1:3])
    expect_true(all(is.finite(table$upper) & table$lower <= table$upper))
  }
})

test_that("bad input to the bootstrap names its cause", {
  set.seed(6)
  sim <- simulate_sites(nodes = 5, sources = 1)
  fit <- mswdro(sim$sources, sim$target)
  expect_input_error(edge_intervals(fit, level = 95), "`level`")
  expect_input_error(edge_intervals(fit, block_length = 5), "needs `resample")
  expect_input_error(
    edge_intervals(fit, resample = "subjects"), "source1.*several subjects"
  )
  expect_input_error(
    edge_intervals(fit, resample = "blocks", block_length = 15),
    "20 rows of site \"target\""
  )
  expect_input_error(edge_intervals(bare_fit(fit)), "cannot be repeated")
})
