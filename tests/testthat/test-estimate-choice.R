test_that("auto picks the model that made the data", {
  set.seed(1)
  picked <- function(sim) {
    mswdro(
      sim$sources, sim$target,
      model = "auto", epsilon = 0.01, rho = 0, weights = rep(1, 6)
    )$model
  }
  expect_gte(sum(replicate(10, picked(simulate_sites())) == "laplacian"), 9)
  expect_gte(sum(replicate(10, picked(simulate_signed())) == "signed"), 9)
})

test_that("few rows a node do not reject the Laplacian on its own data", {
  set.seed(4)
  sim <- simulate_sites(100, 3)
  fit <- fit_untuned(sim$sources, weights = 1:3, model = "auto")
  expect_identical(fit$model, "laplacian")
})

test_that("only a model that was left out warns of rejection", {
  set.seed(2)
  noise <- replicate(3, matrix(rnorm(1600), 200), simplify = FALSE)
  expect_said(fit <- mswdro(noise), "model", "8 nodes are independent.*auto")
  expect_identical(c(fit$model, fit$family), c("laplacian", "gaussian"))
  quiet <- expect_silent(mswdro(noise, model = "laplacian"))
  expect_identical(laplacian(quiet), laplacian(fit))
  fit <- expect_silent(mswdro(noise, model = "auto"))
  expect_identical(c(fit$model, fit$family), c("signed", "student"))
  sim <- simulate_signed(10, 2, units = 0, negative = 0.5, density = 0.3)
  expect_said(mswdro(sim$sources, sim$target), "model", "negative partial")
  expect_input_error(mswdro(noise, model = "glasso"), "`model` must be one of")
})

test_that("a mask in parts, or very few rows, still get a model", {
  set.seed(3)
  sim <- simulate_sites(6, 2)
  mask <- outer(1:6 < 4, 1:6 < 4, "==")
  fit <- mswdro(sim$sources, sim$target, mask = mask, model = "auto")
  expect_identical(fit$model, "signed")
  expect_silent(mswdro(NULL, sim$target[1:4, ], model = "auto"))
})

test_that("ranks take their edges from the signed model", {
  set.seed(3)
  sim <- simulate_sites(n_target = 40)
  fit <- function(...) mswdro(sim$sources, sim$target, family = "rank", ...)
  expect_identical(fit(model = "auto")$model, "signed")
  expect_message(
    sparse <- select_edges(fit(), 0.1, sweeps = 1000), "ranks take away",
    class = "mswdro_model_message"
  )
  kept <- adjacency(sparse) > 0
  expect_gt(sum(kept), 20)
  expect_lt(mean(sim$laplacian[kept] == 0), 0.13)
})
