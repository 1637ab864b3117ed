test_that("a planted change is found, and each side has its own graph", {
  set.seed(1)
  signed <- simulate_signed(12, 2, 200, rewire = 1, density = 0.25)
  smooth <- simulate_sites(12, 2, 200, rewire = 1, density = 0.25)
  for (model in c("signed", "laplacian")) {
    sim <- if (model == "signed") signed else smooth
    truths <- sim$source_precisions %||% sim$source_laplacians
    joint <- mswdro_windows(do.call(rbind, sim$sources), 50, model = model)
    expect_identical(joint$changes$row, 50 * 1:7)
    expect_identical(which(joint$changes$probability > 0.5), 4L)
    expect_match(printed(joint), "8 windows.*changes: after row 200")
    fits <- as.list(select_edges(joint))
    expect_gt(mean(mapply(signed_score, fits, rep(truths, each = 4))), 0.8)
  }
})

test_that("a series without a change shows none, autocorrelated or not", {
  set.seed(2)
  for (memory in c(0, 0.7)) {
    shown <- replicate(5, {
      rows <- simulate_signed(10, 0, n_target = 400, density = 0.3)$target
      rows <- apply(rows, 2, stats::filter, memory, "recursive")
      # The chains may disagree about faint edges; no change must show even so.
      windows <- suppressWarnings(
        mswdro_windows(rows, 50, sweeps = 150),
        classes = "mswdro_chain_warning"
      )
      max(windows$changes$probability)
    })
    expect_lt(max(shown), 0.5)
  }
})

test_that("the windows hold every row once", {
  set.seed(3)
  rows <- precision_rows(path_precision(c(0.4, -0.4)), 110)
  ends <- function(count) {
    joint <- mswdro_windows(rows[1:count, ], 20, sweeps = 100)
    expect_equal(do.call(rbind, lapply(joint, function(fit) {
      fitted(fit) + residuals(fit)
    })), rows[1:count, ])
    joint$windows$last
  }
  expect_identical(ends(109), c(20, 40, 60, 80, 109))
  expect_identical(ends(110), c(20, 40, 60, 80, 100, 110))
})

test_that("a series may have gaps, and skew", {
  set.seed(4)
  path <- path_precision(c(0.45, -0.45, 0.45, -0.45))
  rows <- as.data.frame(exp(with_gaps(precision_rows(path, 400), 0.1)))
  joint <- mswdro_windows(rows, 100, family = "rank", na.action = na.pass)
  expect_match(printed(joint), "Probable changes: none")
  for (fit in as.list(select_edges(joint))) {
    expect_equal(signed_score(fit, path), 1)
  }
})

test_that("bad input to the windows names its cause", {
  set.seed(5)
  rows <- matrix(rnorm(300), 100)
  expect_input_error(mswdro_windows(rows, 70), "100 rows: too few for 2")
  expect_input_error(mswdro_windows(rows, 2), "`width`")
  expect_input_error(mswdro_windows(rows, 20, rho = 1), "Unknown argument")
  expect_input_error(mswdro_windows(replace(rows, 77, NA), 20), "row 77")
})
