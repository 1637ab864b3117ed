test_that("sites print as they should", {
  rows <- stock_sites()$a
  expect_printed(site_summary(rows))
  diagnosis <- c("x", "y", "x", "x")
  expect_printed(site_subjects(rows, rep(1:4, each = 50), diagnosis))
})
