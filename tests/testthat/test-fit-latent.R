test_that("points and gaps are conditioned on exactly", {
  covariance <- solve(chain_precision())
  x <- c(0.3, -1, NA, 2, 0.5)
  lower <- t(replace(x, 3, -Inf))
  upper <- t(replace(x, 3, Inf))
  k <- solve(covariance[-3, -3])
  gap <- sum(covariance[3, -3] * k %*% x[-3])
  rows <- cpp_condition_rows(covariance, lower, upper)
  expect_equal(c(rows$mean), replace(x, 3, gap))
  expect_equal(
    rows$log_probability,
    (log(det(k)) - 4 * log(2 * pi) - sum(x[-3] * k %*% x[-3])) / 2
  )
  cells <- cpp_predict_cells(covariance, lower, upper, core_control(1))
  others <- x[-3] - k %*% x[-3] / diag(k)
  expect_equal(c(cells$mean), append(others, gap, 2), tolerance = 1e-6)
  expect_equal(cells$variance[-3], 1 / unname(diag(k)), tolerance = 1e-6)
})

test_that("an orthant has nearly its closed form, and a far tail its size", {
  covariance <- matrix(0.5, 3, 3) + diag(0.5, 3)
  orthant <- cpp_condition_rows(covariance, t(numeric(3)), t(rep(Inf, 3)))
  expect_equal(exp(orthant$log_probability), 1 / 4, tolerance = 0.02)
  far <- cpp_condition_rows(diag(1), cbind(c(-Inf, 9)), cbind(c(-50, Inf)))
  expect_equal(far$log_probability, pnorm(c(-50, -9), log.p = TRUE))
})

test_that("items are predicted almost as well as the truth allows", {
  set.seed(1)
  fit <- mswdro(list(item_rows(600)), item_rows(300), family = "ordinal")
  many <- item_rows(1e5)
  test <- many[1:2000, ]
  best <- vapply(1:5, function(j) {
    ave(many[, j], drop(many[, -j] %*% 4^(0:3)))[1:2000]
  }, numeric(2000))
  predicted <- predict(fit, test)
  expect_lt(mean((test - predicted)^2), 1.04 * mean((test - best)^2))
  expect_lt(mean((test - predicted)^2), 0.8 * mean(apply(test, 2, var)))
  changed <- test
  changed[, 4] <- 3 - changed[, 4]
  expect_equal(predict(fit, changed)[, 4], predicted[, 4])

  patterns <- expand.grid(a = 0:1, b = 0:2, c = 0:1, d = 0:3, e = 0:1)
  chances <- apply(patterns, 1, function(x) exp(-2.5 * heldout_loss(fit, x)))
  expect_equal(sum(chances), 1)
  shares <- table(many %*% 4^(0:4)) / 1e5
  entropy <- -sum(shares * log(shares))
  loss <- heldout_loss(fit, many[1:2e4, ])
  expect_equal(2.5 * loss, entropy, tolerance = 0.02)
  expect_equal(
    as.numeric(logLik(fit, test)), -2000 * 2.5 * heldout_loss(fit, test)
  )

  drawn <- simulate(fit, 2e4, seed = 1)
  expect_setequal(drawn[, 4], 0:3)
  own <- observed_site(fit$sites$target)$rows
  expect_lt(max(abs(colMeans(drawn) - colMeans(own))), 0.03)
  expect_lt(max(abs(cor(drawn) - cor(many))), 0.1)
})

test_that("categories come back in the types of their columns", {
  set.seed(2)
  typed <- function(rows) {
    latent <- chain_rows(rows, 0.45)
    x <- item_rows(rows, latent)
    data.frame(
      a = x[, 1] == 1, b = ordered(x[, 2], 0:2, c("low", "mid", "high")),
      c = factor(x[, 3], 0:1, c("no", "yes")), d = x[, 4], e = exp(latent[, 5])
    )
  }
  train <- typed(300)
  test <- typed(200)
  fit <- mswdro(NULL, train, family = "ordinal")
  expected <- predict(fit, test)
  likeliest <- predict(fit, test, categories = TRUE)
  expect_identical(lapply(likeliest, class), lapply(test, class))
  expect_identical(likeliest$a, unname(expected[, "a"] > 0.5))
  expect_gt(mean(likeliest$b == test$b), max(table(test$b)) / 200 + 0.1)
  expect_gt(cor(expected[, "e"], test$e, method = "spearman"), 0.3)
  expect_identical(lapply(simulate(fit, 5), levels), lapply(test, levels))
  expect_equal(
    residuals(fit)[, "b"], as.integer(train$b) - fitted(fit)[, "b"]
  )
  test$b[1] <- NA
  filled <- predict(fit, test, "fill", categories = TRUE)
  expect_equal(filled[-1, ], test[-1, ])
  expect_identical(filled$b[1], likeliest$b[1])
  expect_error(
    predict(mswdro(NULL, chain_rows(50), model = "signed"), categories = TRUE),
    "ordinal"
  )
})

test_that("a category that the site never saw has a small chance", {
  set.seed(3)
  target <- item_rows(40)
  target[, 1] <- 0
  target[, 4] <- pmin(target[, 4], 2)
  fit <- mswdro(list(item_rows(300)), target, family = "ordinal")
  expect_true(all(fitted(fit)[, 1] > 0) && mean(fitted(fit)[, 1]) < 0.06)
  losses <- vapply(c(2, 3, 7), function(d) {
    heldout_loss(fit, c(a = 0, b = 1, c = 1, d = d, e = 1))
  }, 1)
  expect_true(all(is.finite(losses)) && !is.unsorted(losses))
})

test_that("earlier items forecast later ones", {
  set.seed(4)
  x <- item_rows(latent = scale(var_rows(900)))
  train <- x[1:500, ]
  test <- x[501:900, ]
  fit <- mswdro(NULL, train, family = "ordinal", lags = 1)
  reference <- cbind(1, test[-400, ]) %*% coef(lm(train[-1, ] ~ train[-500, ]))
  expect_lt(
    mean((test - predict(fit, test, "forecast"))[-1, ]^2),
    1.02 * mean((test[-1, ] - reference)^2)
  )
  still <- mswdro(NULL, train, family = "ordinal")
  expect_lt(heldout_loss(fit, test), heldout_loss(still, test) - 0.05)
})
