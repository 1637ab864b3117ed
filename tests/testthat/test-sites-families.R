test_that("Student's t finds the tails, and the correlations under them", {
  set.seed(1)
  sim <- simulate_signed(8, 1, n_target = 1000)
  heavy <- sim$target / sqrt(rchisq(1000, 3) / 3)
  site <- fit_untuned(list(heavy), model = "signed")$sites[[1]]
  expect_true(site$df >= 2.5 && site$df <= 4)
  distances <- mahalanobis(heavy, FALSE, sim$precision, inverted = TRUE)
  expect_gt(cor(site$row_weights, 11 / (3 + distances)), 0.98)
  shared <- site_summary(heavy, family = "student")
  expect_equal(cov2cor(shared$covariance), site$covariance)
  expect_lt(max(abs(site$covariance - cor(sim$target))), 0.08)
  expect_identical(
    site_summary(sim$target, family = "student"), site_summary(sim$target)
  )
})

test_that("under Student's t, wild rows hardly move either model", {
  set.seed(2)
  sim <- simulate_sites(10, 3, n_target = 30)
  spoil <- function(x) replace(x, cbind(c(4, 9), 2:3), c(99, -1e4))
  for (model in c("laplacian", "signed")) {
    clean <- mswdro(sim$sources, sim$target[-c(4, 9), ], model = model)
    fit <- expect_silent(mswdro(
      lapply(sim$sources, spoil), spoil(sim$target),
      model = model, family = "student"
    ))
    expect_lt(relative_error(precision(fit), precision(clean)), 0.25)
    expect_setequal(order(fit$sites$target$row_weights)[1:2], c(4, 9))
  }
})

test_that("ranks ignore any increasing transformation", {
  set.seed(3)
  sim <- simulate_sites(8, 2)
  for (model in c("laplacian", "signed")) {
    fit <- function(...) mswdro(..., model = model, family = "rank")
    skewed <- fit(lapply(sim$sources, exp), sim$target^3)
    expect_equal(precision(skewed), precision(fit(sim$sources, sim$target)))
    expect_gt(cor(rank(predict(skewed)), rank(sim$target)), 0.3)
  }
  shared <- site_summary(exp(sim$sources[[1]]), family = "rank")
  expect_lt(max(abs(shared$covariance - cor(sim$sources[[1]]))), 0.05)
})

test_that("ties share the normal's mean over their quantiles", {
  x <- cbind(a = c(1, 1, 1, 2), b = c(5, 7, 5, 7))
  low <- -dnorm(qnorm(0.75)) / 0.75
  scores <- cbind(a = low * c(1, 1, 1, -3), b = c(-2, 2, -2, 2) * dnorm(0))
  expect_equal(site_summary(x, family = "rank")$covariance, cov(scores))
})

test_that("ordered factors count by their levels' order", {
  set.seed(4)
  sim <- simulate_sites(6, 2, n_target = 40)
  sites <- lapply(c(sim$sources, list(target = sim$target)), function(x) {
    as.data.frame(apply(x, 2, cut, 4, labels = FALSE))
  })
  answers <- lapply(sites, function(x) {
    data.frame(lapply(x, ordered, 1:4, c("never", "rarely", "often", "always")))
  })
  for (model in c("laplacian", "signed")) {
    fit <- function(x) mswdro(x, "target", model = model, family = "rank")
    expect_equal(precision(fit(answers)), precision(fit(sites)))
  }
  expect_equal(
    site_summary(answers$target, family = "rank"),
    site_summary(sites$target, family = "rank")
  )
  expect_input_error(mswdro(answers), "family = \"rank\"")
  expect_input_error(
    site_summary(covariance = diag(2), n = 9, family = "rank"), "needs rows"
  )
})

test_that("beside ranks, a summary's units do not matter", {
  set.seed(5)
  sim <- simulate_sites(6, 2)
  predicted <- function(x) {
    predict(mswdro(sim$sources, site_summary(x), family = "rank"), sim$target)
  }
  for (unit in c(50, 0.3, 7, 1e4)) {
    expect_equal(predicted(unit * sim$target + 9), predicted(sim$target))
  }
})

test_that("a few Gaussian rows are seldom taken for heavy tails", {
  set.seed(6)
  df <- replicate(40, student_rows(matrix(rnorm(100), 5))$df)
  expect_lt(mean(df <= 6), 0.2)
})
