test_that("the subjects' means do not pass for lags", {
  set.seed(1)
  rows <- path_sites(600)[[1]]
  person <- rep(1:20, each = 30)
  level <- 3 * stats::rnorm(20)[person]
  for (family in c("gaussian", "student", "rank")) {
    fit <- mswdro(
      NULL, cbind(person, rows + level),
      subject = "person", lags = 1, family = family
    )
    expect_lt(max(abs(lag_effects(fit))), 0.2)
  }
  site <- read_as(NULL, cbind(person, rows), subject = "person", lags = 1)
  within <- as.matrix(center_subjects(cbind(person, rows), "person")[-1])
  expect_equal(site$sites[[1]]$covariance, cov(within))
})

test_that("people with a handful of rows do not stop a study", {
  set.seed(2)
  few <- diary_rows(c("one", "apart", "five"), days = 1)
  diary <- rbind(diary_rows(), few[c(1, 7, 9, 11, 13:17), ])
  fit_all <- function(estimator, ...) {
    estimator(
      diary, ..., lags = 1, time = "beep", day = "day", covariates = "age"
    )
  }
  expect_warning(
    joint <- briefly(fit_all, mswdro_joint, subject = "person"),
    "apart.*one", class = "mswdro_omitted_warning"
  )
  expect_named(joint, c("a", "b", "c", "five"))
  together <- fit_all(mswdro, subject = "person")
  expect_identical(together$sites[[1]]$n, 154L)
  expect_input_error(fit_all(mswdro, "apart", site = "person"), "apart.*0 rows")
})

test_that("windows are cut from the rows in the order of time", {
  set.seed(3)
  diary <- diary_rows("a", days = 20)[-1]
  windows <- function(x, ...) {
    force(x)
    withr::with_seed(1, briefly(
      mswdro_windows, x, 60, lags = 1, time = "beep", day = "day", ...
    ))
  }
  sorted <- windows(diary, covariates = ~ age + time)
  expect_identical(sorted$nodes, paste0("V", 1:5))
  expect_gt(lag_effects(sorted[[2]])["V1", "V3"], 0.15)
  shuffled <- windows(diary[sample(120), ], covariates = ~ age + time)
  expect_equal(as.matrix(shuffled), as.matrix(sorted))
  tabled <- windows(diary[-3], covariates = diary["age"], hidden = 1)
  expect_identical(tabled[[1]]$layers$covariates, "age")
  expect_input_error(windows(diary, clusters = 2), "`clusters`")
})

test_that("a fit without lags says where one node predicts another", {
  set.seed(4)
  diary <- diary_rows()[c("person", paste0("V", 1:5))]
  fit <- function(...) plain_fit(diary, "a", site = "person", ...)
  expect_message(fit(), "V1.*V3.*lags = 1", class = "mswdro_lag_message")
  expect_silent(fit(lags = 0))
  expect_message(
    briefly(mswdro_joint, diary, "person"), class = "mswdro_lag_message"
  )
})

test_that("rows that only remember themselves, or are sorted, show no lags", {
  set.seed(5)
  remember <- function(x, weights) {
    as.data.frame(Map(stats::filter, x, weights, "recursive"))
  }
  kinds <- list(
    identity, function(x) x / abs(stats::rnorm(300)),
    function(x) remember(x, c(0, 0.3, 0.6, 0.9, 1)),
    function(x) remember(x, list(c(1.2, -0.5), 0.2)[c(1, 2, 1, 2, 1)]),
    function(x) x[order(rowSums(x)), ], function(x) x + rep(0:2, each = 100) * 3
  )
  for (kind in rep(kinds, 4)) {
    sites <- lapply(path_sites(c(300, 300)), function(x) {
      list(rows = as.matrix(kind(x)), n = 300)
    })
    expect_null(lag_signs(sites))
  }
})
