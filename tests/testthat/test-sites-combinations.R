test_that("a column that is computed from others is named, with them", {
  set.seed(1)
  sites <- path_sites(nodes = 8)
  said <- function(compute, pattern, ...) {
    extended <- lapply(sites, function(x) cbind(score = compute(x), x))
    expect_said(plain_fit(extended, "east", ...), "column", pattern)
  }
  said(rowSums, "\"score\" is the sum of \"V1\", .*\"V8\"")
  said(rowSums, "\"score\" is the sum", family = "rank")
  said(function(x) rowMeans(x[2:4]), "mean of \"V2\", \"V3\", and \"V4\",")
  said(function(x) 2 * x$V1 + 0.3 * x$V7, "combination of \"V1\" and \"V7\"")
  said(function(x) round(rowSums(x), 1), "the rounded sum")
  sites <- lapply(sites, as_answers)
  said(function(x) round(rowMeans(x)), "rounded mean of \"V1\", .*\"V8\"")
  said(
    function(x) round((x$V1 + 6 - x$V4 + x$V8) / 3),
    "rounded mean of \"V1\", \"V4\", and \"V8\","
  )
})

test_that("it is found at one site, in short subjects and in windows", {
  set.seed(2)
  sites <- path_sites()
  long <- cbind(do.call(rbind, sites), id = rep(1:35, each = 8))
  long$total <- rowSums(long[1:5])
  expect_said(briefly(mswdro_joint, long, subject = "id"), "column", "total")
  expect_said(briefly(mswdro_windows, long[-6], 70), "column", "total")
  sites$south$V2 <- (sites$south$V1 + sites$south$V3) / 2
  expect_said(plain_fit(sites), "column", "south\": column \"V2\" is the mean")
})

test_that("a total is found with more nodes than rows", {
  set.seed(4)
  counts <- matrix(stats::rpois(40 * 60, 9), 40) + stats::rpois(40, 4)
  expect_said(
    plain_fit(cbind(counts, rowSums(counts))), "column", "\"V61\" is the .*sum"
  )
})

test_that("centred, filtered, few or coarse rows have no such column", {
  set.seed(3)
  sites <- path_sites(nodes = 12)
  quiet <- function(sites) {
    expect_silent(warn_combined_columns(collect_sites(sites)$sites, "gaussian"))
  }
  quiet(lapply(sites, function(x) x - rowMeans(x)))
  quiet(lapply(sites, as_answers))
  quiet(lapply(sites, utils::head, 9))
  quiet(list(matrix(rnorm(100 * 8), 100) %*% matrix(rnorm(8 * 12), 8)))
  quiet(replicate(2, t(stats::rmultinom(80, 50, rep(1, 6))), FALSE))
})
