test_that("a network and its fit print as they should", {
  set.seed(1)
  sites <- stock_sites()
  fit <- despite_crash(
    mswdro_unrolled(sites, "d", episodes = 10, steps = 2, layers = 2)
  )
  expect_printed(fit$details$network, digits = FALSE)
  expect_described(fit, digits = FALSE)
  expect_brief(fit)
})
