set.seed(1)
joint <- mswdro_joint(stock_sites(), model = "signed", sweeps = 400)

test_that("the generics run over the sites of a joint fit", {
  expect_identical(tidy(joint)$estimate, edge_table(joint)$weight)
  expect_identical(glance(joint)$nobs, c(200, 200, 200, 30))
  expect_identical(nobs(joint), 630)
  expect_equal(Map(`+`, fitted(joint), residuals(joint)), stock_sites())
  expect_identical(c(table(augment(joint)$site)), sapply(stock_sites(), nrow))
  for (fit in list(joint[["d"]], joint$shared)) {
    expect_gt(summary(fit)$explained, 0.9)
    expect_identical(nrow(glance(fit)), 1L)
  }
})

test_that("only the selection of a joint fit's site is updated", {
  expect_input_error(update(joint, sweeps = 50), "mswdro_joint")
  expect_input_error(update(joint[["d"]]), "cannot be repeated")
  sparse <- select_edges(joint[["d"]])
  expect_identical(update(sparse, fdr = 0.01), select_edges(joint[["d"]], 0.01))
  expect_input_error(update(sparse, rho = 1), "`rho`.*mswdro_joint")
})

test_that("a joint fit and its sites print as they should", {
  one_number <- function(x) sub(": [0-9]+ to [0-9]+ in", ": 0 in", x)
  steady <- function(x) sub("(Strongest.*: ).*", "\\1<edges>", one_number(x))
  expect_printed(joint, digits = FALSE, transform = steady)
  expect_printed(joint[["d"]], digits = FALSE, transform = steady)
})
