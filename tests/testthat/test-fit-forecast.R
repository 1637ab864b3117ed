# One series and its fit, with the fit's model in the units of the data.
fitted_series <- function() {
  set.seed(1)
  x <- var_rows(700)
  train <- x[1:600, ]
  fit <- select_edges(mswdro(NULL, train, lags = 1), sweeps = 100)
  spread <- apply(train, 2, sd)
  effects <- lag_effects(fit) / spread * rep(spread, each = 5)
  rest <- predict(fit, train[1, ], "forecast")[1, ]
  step <- function(rows) t(t(t(t(rows) - rest) %*% effects) + rest)
  list(fit = fit, train = train, test = x[-(1:600), ], step = step, rest = rest)
}

test_that("a forecast is the regression on the earlier row", {
  s <- fitted_series()
  forecast <- predict(s$fit, s$test, "forecast")
  expect_equal(forecast[-1, ], s$step(s$test[-100, ]))
  expect_lt(max(abs(s$rest - colMeans(s$train)) / apply(s$train, 2, sd)), 0.05)
  reference <- cbind(1, s$test[-100, ]) %*%
    coef(lm(s$train[-1, ] ~ s$train[-600, ]))
  expect_lt(
    mean((s$test[-1, ] - forecast[-1, ])^2),
    1.03 * mean((s$test[-1, ] - reference)^2)
  )

  ahead <- predict(s$fit, ahead = 2)
  expect_identical(rownames(ahead), c("+1", "+2"))
  first <- s$step(s$train[600, , drop = FALSE])
  expect_equal(ahead, rbind(first, s$step(first)), ignore_attr = TRUE)
  expect_equal(predict(s$fit, s$train[600, ], ahead = 2), ahead)
})

test_that("the rest of a row corrects its forecast, and fills its gaps", {
  s <- fitted_series()
  k <- precision(s$fit)
  left <- s$test[-1, ] - s$step(s$test[-100, ])
  expect_equal(
    predict(s$fit, s$test)[-1, ], s$test[-1, ] - t(t(left %*% k) / diag(k))
  )

  gaps <- s$test[1:5, ]
  gaps[2, 1] <- gaps[3, ] <- NA
  filled <- predict(s$fit, gaps, "fill")
  expect_equal(filled[2, 1], predict(s$fit, s$test)[2, 1])
  expect_equal(predict(s$fit, gaps, "forecast")[-1, ], s$step(filled[-5, ]))
})

test_that("the loss and the likelihood are those of the innovations", {
  s <- fitted_series()
  k <- precision(s$fit)
  innovations <- function(x) x[-1, ] - s$step(x[-nrow(x), ])
  expect_equal(
    heldout_loss(s$fit, s$test),
    (sum(cov(innovations(s$test)) * k) - log(det(k))) / 5
  )
  left <- scale(innovations(s$train), scale = FALSE)
  expect_equal(
    as.numeric(logLik(s$fit)),
    (599 * (log(det(k)) - 5 * log(2 * pi)) - sum(left %*% k * left)) / 2
  )
  expect_equal(nobs(s$fit), 599)
  expect_equal(
    attr(logLik(s$fit), "df"),
    count_edges(s$fit) + 5 + sum(lag_effects(s$fit) != 0)
  )
  expect_error(heldout_loss(s$fit, s$test[1:2, ]), "too few rows")
  expect_error(heldout_loss(s$fit, site_summary(s$test)), "scored on rows")
})

test_that("lags lower the loss by as much in any units", {
  s <- fitted_series()
  gain <- function(...) {
    loss <- function(lags) {
      fit <- mswdro(NULL, s$train, model = "signed", lags = lags, ...)
      heldout_loss(fit, s$test)
    }
    loss(0) - loss(1)
  }
  expect_gt(gain(), 0.15)
  expect_lt(abs(gain(standardize = TRUE) - gain()), 0.04)
  expect_lt(abs(gain(family = "rank") - gain()), 0.04)
})

test_that("a simulated series has the fit's effects and innovations", {
  s <- fitted_series()
  x <- simulate(s$fit, 20000, seed = 1)
  left <- x[-1, ] - s$step(x[-20000, ])
  expect_equal(cov(left), solve(precision(s$fit)), tolerance = 0.04)
  expect_lt(max(abs(cor(left, x[-20000, ]))), 0.03)
  expect_equal(colMeans(x), s$rest, tolerance = 0.005)
  s$fit$sites[[1]]$observed$explained$effects[1, 1] <- 1.2
  expect_error(simulate(s$fit), "never die away")
})

test_that("a diary is answered in its own order, within days and people", {
  set.seed(2)
  x <- rbind(var_rows(120), var_rows(120) + 6)
  diary <- data.frame(
    id = rep(c("p", "q"), each = 120), day = rep(1:24, each = 10), beep = 1:10,
    x
  )
  mixed <- sample(240)
  fit <- mswdro(
    NULL, diary[mixed, ], subject = "id", lags = 1, time = "beep", day = "day"
  )
  forecast <- predict(fit, diary, "forecast")
  expect_equal(
    predict(fit, type = "forecast"), forecast[mixed, ], ignore_attr = TRUE
  )
  mornings <- unique(forecast[diary$beep == 1, ])
  expect_lt(max(abs(mornings - rowsum(x, diary$id) / 120)), 0.1)
  expect_equal(fitted(fit), predict(fit, diary[mixed, ]), ignore_attr = TRUE)
  expect_equal(fitted(fit) + residuals(fit), x[mixed, ], ignore_attr = TRUE)
  expect_equal(nobs(fit), 216)
  expect_identical(row_weights(fit)$subject, diary$id[mixed])
  expect_equal(augment(fit)$.fitted_b, unname(fitted(fit)[, "b"]))
  expect_equal(augment(fit, diary)$.fitted_b[mixed], augment(fit)$.fitted_b)
  expect_equal(
    augment(fit, data = diary[mixed, ])$.resid_a, augment(fit)$.resid_a
  )

  longer <- diary[c(1:240, 120, 240), ]
  longer$beep[241:242] <- 11
  longer[241:242, letters[1:5]] <- NA
  expected <- predict(fit, longer, "forecast")[241:242, ]
  for (ahead in list(
    predict(fit, ahead = 1), predict(fit, diary[mixed, ], ahead = 1)
  )) {
    expect_equal(ahead[c("p+1", "q+1"), ], expected, ignore_attr = TRUE)
  }
})

test_that("new rows bring their covariates", {
  set.seed(3)
  table <- function(rows) {
    age <- runif(rows, 20, 70)
    arm <- sample(c("drug", "placebo"), rows, TRUE)
    shift <- outer(age / 10, c(1, -1, 0.5, 0, 2)) + (arm == "drug")
    data.frame(chain_rows(rows) + shift, age, arm)
  }
  train <- table(500)
  test <- table(50)
  test$age <- test$age + 5
  reference <- lm(as.matrix(train[1:5]) ~ age + arm, train)
  for (model in c("signed", "laplacian")) {
    fit <- suppressWarnings(
      mswdro(NULL, train, covariates = c("age", "arm"), model = model),
      classes = "mswdro_warning"
    )
    forecast <- predict(fit, test, "forecast")
    expect_lt(max(abs(forecast - predict(reference, test))), 0.15)
    k <- precision(fit)
    left <- as.matrix(test[1:5]) - forecast
    expect_equal(
      predict(fit, test), as.matrix(test[1:5]) - t(t(left %*% k) / diag(k))
    )
    old <- test[rep(1, 4000), c("age", "arm")]
    drawn <- simulate(fit, seed = 1, newdata = old)
    expect_lt(max(abs(colMeans(drawn) - forecast[1, ])), 0.06)
  }
  expect_error(predict(fit, test[1:5]), "lacks the covariate")
  expect_error(predict(fit, ahead = 1), class = "mswdro_layer_error")
  expect_error(simulate(fit, 3, newdata = test), "50 rows")
})

test_that("hidden factors add their covariance", {
  set.seed(4)
  x <- factor_rows(900)
  test <- x[601:900, ]
  fit <- select_edges(mswdro(NULL, x[1:600, ], hidden = 1), sweeps = 100)
  loadings <- factor_loadings(fit) * apply(x[1:600, ], 2, sd)
  covariance <- solve(precision(fit)) + tcrossprod(loadings)
  k <- solve(covariance)
  centred <- sweep(test, 2, colMeans(x[1:600, ]))
  expect_equal(
    test - predict(fit, test), t(t(centred %*% k) / diag(k)), tolerance = 0.01
  )
  loss <- (sum(cov(test) * k) - log(det(k))) / 10
  expect_equal(heldout_loss(fit, test), loss, tolerance = 0.005)
  expect_equal(heldout_loss(fit, site_summary(test)), heldout_loss(fit, test))
  expect_equal(cov(simulate(fit, 2e4, seed = 1)), covariance, tolerance = 0.03)
  expect_equal(logLik(fit), logLik(fit, x[1:600, ]))
  expect_error(predict(fit, type = "forecast"), class = "mswdro_layer_error")
})

test_that("fits without a target answer for the mean of their sites", {
  set.seed(5)
  items <- function(rows) {
    u <- rnorm(rows, 3)
    data.frame(item_rows(latent = scale(var_rows(rows) + u)), u)
  }
  sites <- list(one = items(200), two = items(200))
  test <- items(200)
  test$b[7] <- NA
  for (family in c("gaussian", "ordinal")) {
    arguments <- list(sites, lags = 1, covariates = "u", family = family)
    joint <- do.call(mswdro_joint, c(arguments, sweeps = 100))
    free <- do.call(mswdro, arguments)
    forecast <- function(fit, site = NULL) predict(fit, test, "forecast", site)
    both <- forecast(joint[["one"]]) + forecast(joint[["two"]])
    expect_lt(mean(abs(forecast(joint$shared) - both / 2)), 0.03)
    both <- forecast(free, "one") + forecast(free, "two")
    expect_lt(mean(abs(forecast(free) - both / 2)), 0.03)
    for (fit in list(joint$shared, select_edges(joint)$shared, free)) {
      expect_lt(heldout_loss(fit, test), heldout_loss(joint[[1]], test) + 0.02)
      expect_equal(nobs(fit), 398)
    }
    expect_equal(attr(logLik(free), "nobs"), 398)
    expect_identical(is.na(glance(joint$shared)$logLik), family == "ordinal")
    expect_equal(dim(fitted(joint)$two), c(200, 5))
  }
})
