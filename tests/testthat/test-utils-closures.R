make_method <- function(eps) {
  function(sources, target) mswdro::wdro_laplacian(stats::cov(target), eps)
}
environment(make_method) <- globalenv()

local_global <- function(name, value, .envir = parent.frame()) {
  assign(name, value, globalenv())
  withr::defer(rm(list = name, envir = globalenv()), .envir)
}

instance <- withr::with_seed(1, simulate_sites(6, 2, 40, 12, density = 0.4))

errors <- function(methods, ...) {
  compare_methods(methods, list(instance), ...)$trials$relative_error
}

test_that("a closure's variable never takes the place of a global one", {
  skip_on_cran()
  local_global("eps", 0.01)
  local_global("helpers", list(made = make_method(5)))
  global <- function(sources, target) wdro_laplacian(cov(target), eps)
  # Its helper hides in a list, and has an `eps` of its own.
  both <- function(sources, target) {
    laplacian(helpers$made(sources, target)) * (1 + eps)
  }
  environment(global) <- environment(both) <- globalenv()
  methods <- list(both = both, global = global, made = make_method(5))
  expected <- vapply(unname(methods), function(method) {
    fit <- method(NULL, instance$target)
    graph_accuracy(fit, instance$laplacian)[["relative_error"]]
  }, 1)
  expect_equal(errors(methods), expected)
  old <- future::plan(future::cluster, workers = 1, rscript_libs = .libPaths())
  withr::defer(future::plan(old))
  expect_equal(errors(methods), expected)
  expect_identical(get("eps", globalenv()), 0.01)
})

test_that("a checkpoint tells closures apart by the values that they read", {
  by_dots <- function(...) {
    function(sources, target) wdro_laplacian(cov(target), ...)
  }
  by_helper <- function(eps) {
    helpers <- list(fit = make_method(eps))
    function(sources, target) helpers$fit(sources, target)
  }
  by_environment <- function(eps) {
    settings <- list2env(list(eps = eps))
    settings$self <- settings
    function(sources, target) wdro_laplacian(cov(target), settings$eps)
  }
  for (make in c(make_method, by_dots, by_helper, by_environment)) {
    folder <- withr::local_tempdir()
    run <- function(eps) {
      errors(list(a = make(eps), b = make(5)), checkpoint = folder)
    }
    first <- run(0.01)
    expect_identical(run(0.01), first)
    expect_input_error(run(2), "other methods")
  }
})

test_that("functions that call each other are followed once", {
  local_global("depth", 3)
  local_global("ping", function(n) if (n < depth) pong(n + 1) else sd(1:n))
  local_global("pong", function(n) ping(n))
  evalq(environment(ping) <- environment(pong) <- globalenv(), globalenv())
  needs <- worker_needs(list(get("ping", globalenv())))
  expect_setequal(names(needs$globals), c("depth", "ping", "pong"))
  expect_identical(needs$packages, "stats")
})
