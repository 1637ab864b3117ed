test_that("an elapsed time limit is an error, and no interrupt", {
  set.seed(1)
  covariances <- replicate(3, random_covariance(40), simplify = FALSE)
  control <- list(threads = 2L, report = function(...) NULL)
  withr::defer(setTimeLimit())
  ending <- tryCatch(
    {
      setTimeLimit(elapsed = 0.2, transient = TRUE)
      cpp_barycenter(covariances, rep(1 / 3, 3), FALSE, 0, 1e8, control)
    },
    error = function(e) "error", interrupt = function(e) "interrupt"
  )
  expect_identical(ending, "error")
})

test_that("the BLAS rounds alike on every one of our threads", {
  set.seed(2)
  covariances <- replicate(4, random_covariance(150), simplify = FALSE)
  expect_identical(
    bures_barycenter(covariances, threads = 2),
    bures_barycenter(covariances, threads = 1)
  )
})

test_that("the back end is the one that was asked for", {
  asked <- Sys.getenv("MSWDRO_EXPECT")
  skip_if(asked == "", "tools/test sets the back end to expect")
  found <- cpp_backend()
  expect_true(c(blas = found$tuned_blas, portable = !found$avx2)[[asked]])
})

test_that("gamma draws follow from the uniform ones by a fixed recipe", {
  draws <- cpp_gamma_draws(5000, 2.5, 1)
  expect_gt(stats::ks.test(draws$gamma, "pgamma", 2.5)$p.value, 0.01)
  # The C++ standard fixes this generator: its first output under seed 1.
  expect_identical(draws$uniform[1], (1791095845 + 0.5) / 2^32)
  points <- matrix(2 * draws$uniform - 1, 2)
  point <- points[, which(colSums(points^2) < 1)[1]]
  normal <- point[1] * sqrt(-2 * log(sum(point^2)) / sum(point^2))
  d <- 2.5 - 1 / 3
  expect_equal(draws$gamma[1], d * (1 + normal / sqrt(9 * d))^3)
})
