local_cluster <- function(.envir = parent.frame()) {
  testthat::skip_on_cran()
  old <- future::plan(future::cluster, workers = 2, rscript_libs = .libPaths())
  withr::defer(future::plan(old), .envir)
}

# The most bytes that one batch of `code` gives future to send.
bytes_sent <- function(code) {
  log <- new.env()
  where <- asNamespace("future.apply")
  suppressMessages(trace("future_Map", bquote({
    sent <- list(f, ...)
    assign("bytes", c(.(log)$bytes, length(serialize(sent, NULL))), .(log))
  }), print = FALSE, where = where))
  withr::defer(suppressMessages(untrace("future_Map", where = where)))
  force(code)
  max(log$bytes)
}

test_that("the package's options reach the workers, and do not stay there", {
  local_cluster()
  read <- function(name) getOption(name)
  environment(read) <- globalenv()
  set <- list(mswdro.threads = 3, mswdro.max_nodes = 4, mswdro.other = "a")
  names <- stats::setNames(nm = names(set))
  withr::with_options(set, {
    expect_identical(repeat_tasks(names, read, "Reading"), set)
    sim <- list(sources = NULL, target = matrix(rnorm(100), 20))
    expect_warning(compare_methods("mswdro", list(sim)), "limit of 4")
  })
  expect_null(repeat_tasks(names, read, "Reading")$mswdro.other)
})

test_that("replicates and folds are the same on a cluster", {
  set.seed(1)
  sim <- simulate_subjects(6, c(4, 4, 6), rows = 20)
  fit <- mswdro(sim$sources, sim$target)
  methods <- list("mswdro", random = function(sources, target) {
    mswdro::mswdro(sources, target, epsilon = stats::runif(1), rho = 0)
  })
  run <- function() {
    set.seed(2)
    list(
      edge_intervals(fit, replicates = 20),
      ambiguity_radius(fit, replicates = 20),
      study_reconstruction(methods, sim$sources, sim$target, 3)$nmse,
      study_scarcity(methods, sim$sources, sim$target, 1:2, 2)$nmse,
      attr(study_classification(methods, sim$sources, sim$target), "scores"),
      runif(1)
    )
  }
  sequential <- run()
  local_cluster()
  expect_identical(run(), sequential)
})

test_that("a study sends its sites once", {
  set.seed(3)
  sim <- simulate_subjects(6, c(4, 4), rows = 2000)
  size <- length(serialize(sim[c("sources", "target")], NULL))
  for (study in c(study_reconstruction, study_scarcity, study_classification)) {
    expect_lt(bytes_sent(study("mswdro", sim$sources, sim$target)), 1.5 * size)
  }
})

test_that("a comparison sends a trial's instance with that trial only", {
  set.seed(4)
  instances <- replicate(12, simulate_sites(6, 2, 3000), simplify = FALSE)
  size <- length(serialize(instances, NULL))
  expect_lt(bytes_sent(compare_methods("mswdro", instances, 1)), size / 4)
})

test_that("replicates do not carry the frame that asked for them", {
  withr::local_options(mswdro.progress = FALSE)
  draw <- function() 1
  environment(draw) <- globalenv()
  caller <- function(large) {
    force(large)
    replicate_numbers(2, draw, paste("A", "label"))
  }
  expect_lt(bytes_sent(caller(runif(1e6))), 1e6)
})

test_that("tasks take more than 500 MiB, unless the user has set a limit", {
  # One vector 70 times over counts as 534 MiB, and takes up 8.
  large <- rep(list(numeric(1e6)), 70)
  count <- function(item, data) length(data)
  environment(count) <- globalenv()
  run <- function() repeat_tasks(list(1), count, "Counting", data = large)
  withr::local_options(future.globals.maxSize = NULL)
  expect_identical(run(), list(70L))
  expect_null(getOption("future.globals.maxSize"))
  withr::local_options(future.globals.maxSize = 1e6)
  # Current versions of future apply a limit only where data are sent.
  local_cluster()
  expect_error(run(), "future.globals.maxSize")
})
