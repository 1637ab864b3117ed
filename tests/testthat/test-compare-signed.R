inverse <- function(sources, target) solve(cov(as.matrix(target)))

test_that("a true precision is scored with its signs", {
  set.seed(1)
  sim <- simulate_signed(8, 2, negative = 0.5)
  truth <- sim$precision
  flipped <- 2 * diag(diag(truth)) - truth
  trials <- compare_methods(
    list(function(...) truth, function(...) flipped), list(sim),
    corpus = list(sim)
  )$trials
  expect_equal(trials$f_zero, 1:0)
  expect_equal(trials$f_selected, 1:0)
  expect_equal(trials$relative_error[1], 0)
  expect_equal(trials$heldout_loss[1], 1 - log(det(truth)) / 8)
})

test_that("every named model runs on either kind of truth, without warning", {
  set.seed(2)
  methods <- c(
    "mswdro", "mswdro_signed", "mswdro_auto", "select_edges",
    "select_edges_signed", "select_edges_auto", "glasso", "glasso_pooled",
    "mugl"
  )
  signed <- function(...) simulate_signed(..., negative = 0.7, units = 0)
  for (draw in c(simulate_sites, signed)) {
    sims <- replicate(2, draw(8, 2, density = 0.3), simplify = FALSE)
    trials <- compare_methods(methods, sims[1], corpus = sims[2])$trials
    expect_true(all(is.na(c(trials$error, trials$warning))))
    expect_false(anyNA(trials[c("f_selected", "heldout_loss")]))
  }
  expect_gt(trials$f_selected[5], trials$f_selected[4])
})

test_that("the package glasso's own result is a precision matrix", {
  skip_if_not_installed("glasso")
  set.seed(3)
  peer <- function(sources, target) glasso::glasso(cov(target), 0.05)$wi
  result <- compare_methods(peer, list(simulate_signed(12, 1, units = 0)))
  expect_gt(result$trials$f_zero, 0)
})

test_that("a study predicts from a signed fit in the data's units", {
  set.seed(4)
  sim <- simulate_signed(5, 2, n_target = 60)
  alone <- function(sources, target, ...) {
    fit_signed(NULL, target, epsilon = 0, rho = 0, ...)
  }
  methods <- list(
    matrix = inverse, fit = function(...) alone(..., family = "gaussian"),
    ranks = function(...) alone(..., family = "rank")
  )
  errors <- study_reconstruction(methods, sim$sources, sim$target, folds = 2)
  train <- sim$target[31:60, ]
  test <- sim$target[1:30, ]
  centred <- t(test) - colMeans(train)
  k <- solve(cov(train))
  plain <- sum((k %*% centred / diag(k))^2) / sum(centred^2)
  ranked <- sum((test - predict(methods$ranks(NULL, train), test))^2)
  expect_equal(
    errors$nmse[errors$fold == 1], c(plain, plain, ranked / sum(centred^2))
  )
})

test_that("a signed fit has spectral features", {
  set.seed(5)
  sim <- simulate_subjects(6, c(3, 6), rows = 30, difference = 0.5)
  fit <- fit_signed(sim$sources, sim$target)
  basis <- eigen(precision(fit) * tcrossprod(fit$scale))$vectors[, 6:1]
  energy <- apply(t(t(sim$target[[1]]) / fit$scale) %*% basis, 2, var)
  features <- spectral_features(fit, sim$target, 6)
  expect_equal(unname(features[1, ]), log(energy / sum(energy)))
  methods <- list("mswdro_signed", matrix = inverse)
  result <- study_classification(methods, sim$sources, sim$target, 3, 10)
  expect_false(anyNA(result$auc))
})

test_that("the unrolled network is Laplacian only, and takes gaps", {
  set.seed(6)
  sim <- simulate_signed(6, 3)
  cure <- "Laplacian only.*mswdro\\(model = \"signed\"\\)"
  expect_input_error(
    mswdro_unrolled(sim$sources, sim$target, model = "signed"), cure
  )
  expect_input_error(train_unrolled(list(sim)), cure)
  expect_input_error(
    train_unrolled(list(c(sim, list(laplacian = sim$precision)))), cure
  )
  sim <- simulate_sites(6, 3)
  sources <- lapply(sim$sources, with_gaps, 0.1)
  sources[[1]] <- sources[[1]][, -2]
  episodes <- site_episodes(sources, 10, 3, na.action = na.pass)
  expect_false(anyNA(unlist(episodes)))
  fit <- mswdro_unrolled(
    sources, with_gaps(sim$target, 0.1),
    layers = 3, steps = 2, episodes = 6, na.action = na.pass
  )
  expect_laplacian(laplacian(fit))
})
