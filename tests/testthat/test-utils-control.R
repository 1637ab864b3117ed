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

test_that("a stopped decomposition leaves no thread at work", {
  skip_if_not(dir.exists("/proc/self/task"), "only Linux lists the threads")
  threads <- function() length(dir("/proc/self/task"))
  a <- outer(1:600, 1:600, pmin)
  b <- diag(600)
  cpp_psd_factor(a, FALSE) # the BLAS may start threads when it is first used
  before <- threads()
  withr::defer(setTimeLimit())
  # The limit only picks a moment: the loop is stopped on any machine.
  ending <- tryCatch(
    {
      setTimeLimit(elapsed = 0.5, transient = TRUE)
      repeat cpp_bures_distance(a, b, FALSE)
    },
    error = conditionMessage
  )
  expect_lte(threads(), before)
  expect_identical(ending, gettext("reached elapsed time limit", domain = "R"))
})

test_that("matrices that are worked on in pieces give the closed forms", {
  # The covariance of a random walk has a tridiagonal inverse, and sines for
  # eigenvectors.
  walk <- function(n) outer(seq_len(n), seq_len(n), pmin) + 0
  spectrum <- function(n) 0.25 / sin((2 * (n:1) - 1) * pi / (4 * n + 2))^2
  inverse <- stats::toeplitz(c(2, -1, rep(0, 2008)))
  inverse[2010, 2010] <- 1
  found <- cpp_invert(4 * walk(2010))
  expect_lt(max(abs(4 * found$inverse - inverse)), 1e-9)
  expect_equal(found$log_det, 2010 * log(4))
  expect_equal(
    cpp_bures_distance(walk(710), diag(710), FALSE),
    sqrt(sum((sqrt(spectrum(710)) - 1)^2)),
    tolerance = 1e-12
  )
})

test_that("factors and distances hold at any rank and spread of scales", {
  set.seed(3)
  for (rank in c(1, 63, 64, 65, 130, 150)) {
    root <- matrix(stats::rnorm(150 * rank), 150) * 10^stats::runif(150, -4, 4)
    a <- tcrossprod(root)
    factor <- cpp_psd_factor(a, FALSE)
    expect_equal(ncol(factor), rank)
    expect_lt(max(abs(tcrossprod(factor) - a) / tcrossprod(diag(a))^0.5), 1e-11)
    expect_equal(
      cpp_bures_distance(a, 4 * a, FALSE), sqrt(sum(root^2)),
      tolerance = 1e-12
    )
  }
  # Ranges that are orthogonal, wholly or in part, give singular values of zero.
  distance <- function(a, b) cpp_bures_distance(diag(a), diag(b), FALSE)
  expect_equal(distance(c(1, 4, 0, 0), c(0, 0, 9, 16)), sqrt(30))
  expect_equal(distance(c(1, 4, 0, 0), c(0, 1, 9, 16)), sqrt(27))
})

# A race spoils a few runs in a hundred, so one comparison would miss it. It
# takes a BLAS that is unsafe on two threads, as tools/test provides.
test_that("two threads give the one-thread barycenter every time", {
  set.seed(4)
  covariances <- replicate(4, random_covariance(48), simplify = FALSE)
  expected <- bures_barycenter(covariances, threads = 1)
  runs <- as.integer(Sys.getenv("MSWDRO_REPEATS", "50"))
  same <- replicate(
    runs, identical(bures_barycenter(covariances, threads = 2), expected)
  )
  expect_identical(sum(same), runs)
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
  holds <- c(
    blas = found$tuned_blas,
    portable = !found$avx2,
    eigen = !found$tuned_blas,
    serial = grepl("openblas-serial", extSoftVersion()[["BLAS"]])
  )
  for (name in strsplit(asked, " ")[[1]]) expect_true(holds[[name]], name)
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

test_that("a stage that starts again with more steps gets a bar of its own", {
  withr::local_options(mswdro.progress = TRUE, cli.progress_show_after = 0)
  drawn <- function(...) {
    report <- core_control()$report
    lapply(list(...), function(step) {
      report("Sampling", step[1], step[2])
      bar <- environment(report)$bar
      cli::cli_progress_update(id = bar, inc = 0, force = TRUE)
    })
  }
  text <- testthat::capture_messages(drawn(c(9, 10), c(30, 40), c(41, 40)))
  expect_match(paste(text, collapse = ""), "90%.*75%")
})
