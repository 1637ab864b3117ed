small_sites <- function(n_target = 12) {
  simulate_sites(6, 2, n_source = 40, n_target = n_target, density = 0.4)
}

target_alone <- function(sources, target) wdro_laplacian(cov(target), 0.05)

untimed <- function(result) {
  result$trials[!names(result$trials) %in% c("seconds", "cpu_seconds")]
}

test_that("the table holds each trial's measures, and their means", {
  set.seed(1)
  instances <- replicate(3, small_sites(), simplify = FALSE)
  instances[[1]]$test <- draw_signals(instances[[1]]$laplacian, 30)
  result <- compare_methods(list(alone = target_alone), instances)
  fits <- lapply(instances, function(x) target_alone(NULL, x$target))
  truths <- lapply(instances, `[[`, "laplacian")
  expected <- mapply(graph_accuracy, fits, truths)
  expect_equal(result$trials$f_zero, expected["f_score", ])
  population <- site_summary(covariance = matrix_power(truths[[2]], -1), n = 9)
  expect_equal(result$trials$heldout_loss[1:2], c(
    heldout_loss(fits[[1]], instances[[1]]$test),
    heldout_loss(fits[[2]], population)
  ))
  errors <- expected["relative_error", ]
  row <- subset(as.data.frame(result), measure == "relative_error")
  expect_equal(c(row$mean, row$se), c(mean(errors), sd(errors) / sqrt(3)))
  # With nothing to validate on, no threshold may be chosen.
  expect_identical(result$trials$f_selected, rep(NA_real_, 3))
  expect_output(print(result), "alone +0\\.\\d+ \\(0\\.\\d+\\)")
})

test_that("edges are selected by probability, or on other instances", {
  set.seed(2)
  corpus <- replicate(3, small_sites(), simplify = FALSE)
  x <- small_sites()
  network <- train_unrolled(corpus, layers = 3, steps = 2)
  result <- compare_methods(
    list(target_alone, network), list(x),
    corpus = corpus
  )
  best <- best_threshold(
    lapply(corpus, function(y) laplacian(target_alone(NULL, y$target))),
    lapply(corpus, `[[`, "laplacian")
  )
  expect_equal(result$trials$threshold, c(best$threshold, NA))
  fit <- target_alone(NULL, x$target)
  cut <- best$threshold * mean(diag(laplacian(fit)))
  likely <- predict(network, x$sources, x$target)$probability > 0.5
  expect_equal(result$trials$f_selected, c(
    graph_accuracy(fit, x$laplacian, cut)[["f_score"]],
    graph_accuracy(laplacian_of(1 * likely), x$laplacian)[["f_score"]]
  ))
})

test_that("real sites are split into kept and held-out rows or subjects", {
  set.seed(3)
  sim <- small_sites(30)
  sites <- c(sim$sources, list(
    scans = site_subjects(sim$target, rep(1:6, each = 5))
  ))
  split <- hold_out_target(
    list(sources = sites), list(target = "scans", n_target = 10)
  )
  expect_named(split$sources, c("source1", "source2"))
  expect_length(split$target, 2)
  expect_setequal(names(split$test), setdiff(1:6, names(split$target)))
  settings <- expand.grid(target = c("source1", "scans"), n_target = 10)
  result <- compare_methods(
    c("mswdro", "gle_admm"), list(sources = sites), 2, settings
  )
  expect_true(all(is.finite(result$trials$heldout_loss)))
  expect_true(all(is.na(result$trials$f_zero)))
  expect_identical(nrow(ggplot2::layer_data(autoplot(result))), 8L)
})

test_that("failures and warnings are recorded, and the run goes on", {
  methods <- list(
    fails = function(sources, target) stop("no {luck}"),
    warns = function(sources, target) {
      warning("careful")
      laplacian(target_alone(sources, target))
    }
  )
  set.seed(4)
  expect_warning(
    expect_warning(
      result <- compare_methods(methods, small_sites, 2, validation = 1),
      "2 of 4 fits failed"
    ),
    "careful"
  )
  expect_identical(result$trials$error, rep(c("no {luck}", NA), 2))
  expect_identical(result$trials$warning, rep(c(NA, "careful"), 2))
  expect_identical(result$summary$failed, rep(c(2L, 0L), each = 5))
  expect_identical(result$summary$trials, rep(c(0L, 2L), each = 5))
  expect_match(autoplot(result)$labels$caption, "fails")
})

test_that("a run resumes from its finished trials", {
  folder <- withr::local_tempdir()
  calls <- withr::local_tempfile()
  counted <- function(sources, target) {
    cat("call\n", file = calls, append = TRUE)
    target_alone(sources, target)
  }
  run <- function(trials, seed, ...) {
    set.seed(seed)
    compare_methods(counted, small_sites, trials, validation = 2, ...)
  }
  whole <- run(5, 1)
  run(3, 1, checkpoint = folder)
  unlink(calls)
  expect_identical(untimed(run(5, 2, checkpoint = folder)), untimed(whole))
  expect_length(readLines(calls), 2)
  expect_input_error(
    compare_methods("mswdro", small_sites, checkpoint = folder), "other methods"
  )
})

test_that("neither the plan nor the other methods change a result", {
  skip_on_cran()
  # As at the console: a global variable, and the attached package.
  assign("compared_epsilon", 0.1, globalenv())
  withr::defer(rm("compared_epsilon", envir = globalenv()))
  own <- function(sources, target) {
    wdro_laplacian(cov(target), compared_epsilon * runif(1))
  }
  environment(own) <- globalenv()
  glad <- train_baseline("glad", list(small_sites()), steps = 3)
  run <- function(methods = list("mugl", glad, "select_edges", own = own)) {
    set.seed(5)
    untimed(compare_methods(
      methods, simulate_sites, 2, data.frame(nodes = 6, sources = 2),
      validation = 1
    ))
  }
  sequential <- run()
  expect_identical(sequential$error, rep(NA_character_, 8))
  expect_identical(
    run(list(own = own))$relative_error,
    sequential$relative_error[sequential$method == "own"]
  )
  before <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(before))
  expect_identical(run(), sequential)
  future::plan(future::cluster, workers = 2, rscript_libs = .libPaths())
  expect_identical(run(), sequential)
})

test_that("numeric settings are joined by lines, and list columns work", {
  set.seed(6)
  run <- function(settings) {
    compare_methods(
      target_alone, function(...) simulate_sites(5, ...), 2, settings,
      validation = 1
    )
  }
  plot <- autoplot(run(data.frame(n_target = c(8, 30))), "f_zero")
  expect_equal(ggplot2::layer_data(plot)$x, c(8, 30))
  mixed <- run(data.frame(rewire = I(list(0.1, c(0.1, 0.9)))))
  expect_output(print(mixed), "rewire = 0.1, 0.9")
})

test_that("bad input to a comparison names its cause", {
  sim <- small_sites()
  expect_input_error(compare_methods(c("mswdro", "x")), "Element 2")
  expect_input_error(compare_methods(c("glad", "glad")), "named \"GLAD\"")
  expect_input_error(compare_methods("mswdro", sim$sources), "For real sites")
  expect_input_error(compare_methods("mswdro", function() 1), "must return")
  expect_input_error(compare_methods("mswdro", list(sim), 2), "at most 1")
  expect_input_error(
    compare_methods("mswdro", settings = data.frame(rows = 3)), "\"rows\""
  )
  expect_input_error(
    compare_methods("mswdro", sim, settings = data.frame(n_target = 11)),
    "`n_target` must be .* at most 10"
  )
})

test_that("a comparison never scores one site against another's truth", {
  set.seed(2)
  expect_input_error(
    compare_methods(
      "mswdro", simulate_sites(6, 2), 1, data.frame(target = "source1")
    ),
    "must hold only sources"
  )
})
