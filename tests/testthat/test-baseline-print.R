test_that("a baseline and its fit print as they should", {
  fit <- despite_crash(fit_baseline("gle_admm", stock_sites(), "d", rho = 0.01))
  expect_printed(fit$details$baseline)
  expect_described(fit)
  expect_brief(fit)
})
