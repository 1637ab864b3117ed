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
