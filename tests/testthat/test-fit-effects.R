test_that("loadings are the standardised ones, with a positive sum", {
  set.seed(1)
  sites <- list(one = factor_rows(400), two = factor_rows(400))
  truth <- true_loadings / sqrt(1 + true_loadings^2)
  fit <- mswdro(sites, 100 * factor_rows(300), hidden = 1)
  joint <- mswdro_joint(sites, hidden = 1, sweeps = 100)
  for (each in list(
    fit, select_edges(fit, sweeps = 100), mswdro(sites, hidden = 1),
    joint[["two"]], joint$shared
  )) {
    loadings <- factor_loadings(each)
    expect_identical(dimnames(loadings), list(letters[1:10], "factor1"))
    expect_lt(max(abs(loadings - truth)), 0.1)
  }
  expect_identical(factor_loadings(joint)$two, factor_loadings(joint[["two"]]))
})

test_that("several factors come as orthogonal axes, the largest first", {
  set.seed(2)
  x <- factor_rows(800) + outer(rnorm(800), rep(c(1, -1), 5))
  loadings <- factor_loadings(mswdro(NULL, x, hidden = 2))
  squares <- crossprod(loadings)
  expect_equal(squares[1, 2], 0)
  expect_gt(squares[1, 1], squares[2, 2])
  expect_true(all(colSums(loadings) > 0))
  reference <- unclass(factanal(x, 2)$loadings)
  expect_lt(max(abs(tcrossprod(loadings) - tcrossprod(reference))), 0.12)
})

test_that("a fit without lags or factors says so", {
  set.seed(3)
  fit <- mswdro(NULL, chain_rows(60), model = "signed")
  expect_error(factor_loadings(fit), "hidden", class = "mswdro_layer_error")
  expect_error(lag_effects(fit), "lags = 1", class = "mswdro_layer_error")
  expect_error(edge_table(fit, lag = 1), class = "mswdro_layer_error")
  expect_error(edge_table(fit, lag = -1), "`lag` must be")
  expect_error(edge_table(fit, lags = 1), "Unknown argument")
  expect_error(lag_effects(diag(2)), "must be a fit")
})

test_that("evidence is listed for all pairs, and a masked one is absent", {
  set.seed(4)
  mask <- matrix(TRUE, 5, 5)
  mask[1, 3] <- mask[3, 1] <- FALSE
  sparse <- select_edges(
    mswdro(NULL, chain_rows(200), model = "signed", mask = mask)
  )
  kinds <- rep(c("present", "undecided", "absent"), 3)
  sparse$details$selection$evidence <- kinds
  expect_identical(
    edge_table(sparse, all = TRUE)$evidence, append(kinds, "absent", 1)
  )
  expect_named(
    edge_table(sparse), c("from", "to", "weight", "probability", "sign")
  )
  sparse$details$selection$evidence <- NULL
  expect_false("evidence" %in% names(edge_table(sparse, all = TRUE)))
})
