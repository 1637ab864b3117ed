plain_em <- function(x, rounds = 100) {
  mean <- colMeans(x, na.rm = TRUE)
  sigma <- diag(apply(x, 2, var, na.rm = TRUE))
  for (round in seq_len(rounds)) {
    filled <- x
    hidden <- 0 * sigma
    for (i in which(!complete.cases(x))) {
      gap <- is.na(x[i, ])
      slope <- sigma[gap, !gap, drop = FALSE] %*% solve(sigma[!gap, !gap])
      filled[i, gap] <- mean[gap] + slope %*% (x[i, !gap] - mean[!gap])
      hidden[gap, gap] <- hidden[gap, gap] + sigma[gap, gap] -
        slope %*% sigma[!gap, gap, drop = FALSE]
    }
    mean <- colMeans(filled)
    sigma <- (crossprod(sweep(filled, 2, mean)) + hidden) / nrow(x)
  }
  list(mean = mean, covariance = sigma * nrow(x) / (nrow(x) - 1))
}

fit_gaps <- function(...) mswdro(..., na.action = na.pass)

test_that("without gaps, na.pass is exactly the usual fit", {
  set.seed(1)
  sim <- simulate_sites(8, 2)
  for (model in c("laplacian", "signed")) {
    usual <- mswdro(sim$sources, sim$target, model = model)
    passed <- fit_gaps(sim$sources, sim$target, model = model)
    passed$arguments$na.action <- "fail"
    expect_identical(passed, usual)
  }
})

test_that("the moments around gaps are those of a plain EM", {
  set.seed(2)
  x <- simulate_signed(5, 1, n_target = 120, density = 0.5)$target + 3
  x[, -1] <- with_gaps(x[, -1])
  x[x[, 1] > quantile(x[, 1], 0.8), 2] <- NA
  found <- site_summary(x, na.action = na.pass)
  plain <- plain_em(x, 40)
  spread <- sqrt(diag(plain$covariance))
  expect_lt(max(abs(found$mean - plain$mean) / spread), 1e-3)
  error <- (found$covariance - plain$covariance) / tcrossprod(spread)
  expect_lt(max(abs(error)), 1e-3)
  expect_true(found$information > 0.4 && found$information < 0.9)
})

test_that("a gap in every row fits, under every family and model", {
  set.seed(3)
  sim <- simulate_sites(10, 3, n_target = 30)
  target <- replace(sim$target, cbind(1:30, 1:10), NA)
  sources <- lapply(sim$sources, with_gaps, 0.1)
  expect_input_error(mswdro(sim$sources, target), "\"V1\", row 1.*na.pass")
  expect_input_error(
    mswdro(sim$sources, target, na.action = na.omit), "0 of 30.*na.pass"
  )
  for (model in c("laplacian", "signed")) {
    for (family in c("gaussian", "student", "rank")) {
      clean <- mswdro(sim$sources, sim$target, model = model, family = family)
      fit <- fit_gaps(sources, target, model = model, family = family)
      expect_gt(cor(coef(fit), coef(clean)), 0.9)
    }
  }
})

test_that("a node may be absent in any form, and keeps its place", {
  set.seed(4)
  sim <- simulate_sites(8, 3, n_target = 30, rewire = 0)
  sites <- c(sim$sources, list(target = sim$target))
  empty <- Map(with_column, sites, c(1:3, 5), NA)
  lacking <- Map(function(x, j) x[, -j], sites, c(1:3, 5))
  shared <- lapply(empty, site_summary, na.action = na.pass)
  for (model in c("laplacian", "signed")) {
    fit <- fit_gaps(empty, "target", model = model)
    expect_identical(fit$sites$target$absent, "V5")
    clean <- adjacency(mswdro(sites, "target", model = model))
    expect_gt(cor(adjacency(fit)[5, ], clean[5, ]), 0.9)
    expect_equal(
      precision(fit_gaps(lacking, "target", model = model)), precision(fit)
    )
    summarised <- fit_gaps(shared, "target", model = model)
    expect_gt(cor(coef(summarised), coef(fit)), 0.9)
  }
  expect_input_error(mswdro(lacking, "target"), "different nodes.*na.pass")
})

test_that("one subject may lack a node", {
  set.seed(5)
  sim <- simulate_sites(6, 2, n_target = 40)
  first <- sim$target[1:20, ]
  fit <- function(first) {
    fit_gaps(sim$sources, site_subjects(list(first, sim$target[21:40, ])))
  }
  expect_identical(fit(first[, -2]), fit(with_column(first, 2, NA)))
  expect_null(fit(first[, -2])$sites$target$absent)
})

test_that("a node that no site saw is an error", {
  set.seed(6)
  sources <- simulate_sites(6, 2)$sources
  fit <- function(j) fit_gaps(lapply(sources, with_column, j, NA))
  expect_input_error(fit(2), "No site.*node \"V2\".*Drop it")
  expect_input_error(fit(2:3), "nodes \"V2\" and \"V3\".*Drop them")
})
