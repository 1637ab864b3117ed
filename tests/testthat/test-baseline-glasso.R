test_that("the graphical lasso solves the standardized rows", {
  set.seed(1)
  sim <- simulate_signed(8, 2, n_source = 50)
  units <- tcrossprod(apply(sim$target, 2, sd))
  rows <- lapply(c(sim$sources, list(sim$target)), scale)
  seen <- list(
    glasso = cor(sim$target), glasso_pooled = cor(do.call(rbind, rows))
  )
  for (method in names(seen)) {
    fit <- function(...) fit_baseline(method, sim$sources, sim$target, ...)
    standard <- fit(rho = 0.1, standardize = TRUE)
    expect_s3_class(standard, "mswdro_signed")
    expect_lt(signed_kkt(standard, seen[[method]], rho = 0.1), 1e-6)
    expect_equal(precision(fit(rho = 0.1)) * units, precision(standard))
  }
  expect_input_error(fit_baseline("glasso", sim$sources), "needs a `target`")
  expect_s3_class(fit_baseline("glasso_pooled", sim$sources), "mswdro_signed")
})

test_that("its rho is tuned on folds, on test rows or on true graphs", {
  set.seed(2)
  sim <- simulate_signed(10, 2, n_target = 540)
  train <- sim$target[1:40, ]
  test <- sim$target[-(1:40), ]
  loss <- function(...) {
    heldout_loss(fit_baseline("glasso", NULL, train, ...), test)
  }
  expect_lt(loss(budget = 8), min(loss(rho = 0.002), loss(rho = 1)))
  tuned <- train_baseline("glasso", list(list(target = train, test = test)))
  expect_equal(
    min(tuned$candidates$loss) + mean(log(diag(cov(train)))),
    heldout_loss(predict(tuned, NULL, train), test),
    tolerance = 1e-3
  )
  corpus <- replicate(4, simulate_signed(10, 2), simplify = FALSE)
  fit <- fit_baseline("glasso_pooled", sim$sources, train, corpus, budget = 6)
  expect_gt(graph_accuracy(fit, sim$precision, fit$details$threshold)[[1]], 0.5)
})

test_that("baselines take gaps, and a column that a fold leaves constant", {
  set.seed(3)
  sim <- simulate_sites(6, 2)
  gaps <- with_gaps(sim$target, 0.1)
  for (method in c("glasso", "glasso_pooled", "mugl")) {
    fit <- fit_baseline(
      method, sim$sources, gaps,
      na.action = na.pass, budget = 3
    )
    expect_true(all(is.finite(precision(fit))))
  }
  rare <- with_column(sim$target, 1, 1:20 < 3)
  expect_silent(fit_baseline("glasso", NULL, rare, budget = 3))
  expect_input_error(
    train_baseline("glasso", list(list(target = gaps))), "site_summary"
  )
})
