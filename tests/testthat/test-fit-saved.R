fixtures <- list.files(test_path("fixtures"), "^fit.*rds$", full.names = TRUE)

test_that("the current formats have a fixture", {
  current <- sprintf("fit%d-network%d.rds", fit_format, network_format)
  expect_true(current %in% basename(fixtures))
})

for (path in fixtures) {
  saved <- readRDS(path)
  sim <- saved$sim
  expected <- saved$expected

  test_that(paste("the fits in", basename(path), "open whole"), {
    expect_identical(edge_table(saved$fit), expected$edges)
    expect_identical(edge_table(saved$sparse, TRUE), expected$sparse_edges)
    expect_identical(weights(saved$fit), expected$weights)
    expect_equal(logLik(saved$fit), expected$log_lik)
    expect_equal(predict(saved$fit, sim$target), expected$reconstruction)
    expect_equal(saved$summary, site_summary(sim$target))
    for (name in names(saved$others)) {
      fit <- saved$others[[name]]
      expect_identical(edge_table(fit), expected$others[[name]]$edges)
      expect_equal(node_table(fit), expected$others[[name]]$nodes)
      expect_output(print(fit), "6 nodes")
      expect_s3_class(autoplot(select_edges(fit)), "ggplot")
    }
    if (!is.null(expected$lags)) {
      expect_equal(lag_effects(saved$others$layered), expected$lags)
      expect_equal(factor_loadings(saved$others$layered), expected$loadings)
    }
    for (fit in saved[c("fit", "sparse")]) {
      expect_output(print(summary(fit)), "6 nodes")
      expect_s3_class(autoplot(fit), "ggplot")
      expect_laplacian(laplacian(select_edges(fit, sweeps = 20)))
    }
  })

  test_that(paste("the networks in", basename(path), "predict as they did"), {
    fit <- predict(saved$network, sim$sources, sim$target)
    expect_equal(edge_table(fit, TRUE), expected$network, tolerance = 1e-5)
    fit <- predict(saved$baseline, sim$sources, sim$target)
    expect_equal(laplacian(fit), expected$baseline, tolerance = 1e-5)
    resumed <- train_unrolled(saved$corpus, steps = 2, resume = saved$network)
    expect_identical(resumed$training$state$step, 12L)
  })
}

test_that("a fit of format 1 gets its classes, and loses nothing", {
  saved <- readRDS(test_path("fixtures", "fit1-network1.rds"))
  for (kind in c("fused", "sparse")) {
    old <- saved[[c(fused = "fit", sparse = "sparse")[[kind]]]]
    expect_identical(class(old), "mswdro_fit")
    new <- as_fit(old)
    expect_identical(
      class(new), paste0("mswdro_", c(kind, "laplacian", "fit"))
    )
    kept <- setdiff(names(old), "format")
    expect_identical(unclass(new)[kept], unclass(old)[kept])
    expect_true(all(is.finite(edge_intervals(old, replicates = 2)$upper)))
    expect_true(is.finite(worst_case_risk(old, 0.1)))
  }
  expect_s3_class(edge_differences(saved$sparse), "data.frame")
})

test_that("a fit's label decides nothing", {
  set.seed(1)
  sim <- simulate_sites(6, 2, 30, 12)
  fit <- mswdro(sim$sources, sim$target)
  renamed <- replace(fit, "method", "Sparse MS-WDRO")
  intervals <- function(x) withr::with_seed(1, edge_intervals(x, 0.9, 3))
  expect_identical(intervals(renamed), intervals(fit))
  expect_identical(worst_case_risk(renamed, 0.1), worst_case_risk(fit, 0.1))
})
