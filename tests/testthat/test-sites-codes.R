test_that("a code for a missing value is pointed out, under every family", {
  set.seed(1)
  sites <- lapply(path_sites(), as_answers)
  coded <- function(code, rows = 1:4) {
    sites$south$V2[rows] <- code
    sites
  }
  for (code in c(-99, -9, -1, 9, 98, 999)) {
    expect_said(plain_fit(coded(code)), "code", paste0(": ", code, " in .*V2"))
  }
  for (family in families) {
    expect_said(plain_fit(coded(-99), family = family), "code", "4 cells")
  }
  expect_said(plain_fit(coded(-999, 7)), "code", "1 cell,")
  expect_said(briefly(mswdro_joint, coded(-99)), "code", "south")
  expect_said(briefly(mswdro_windows, coded(99)$south, 40), "code", "window1")
})

test_that("such a number is a value where others lie around it", {
  set.seed(2)
  sites <- path_sites()
  for (scale in list(c(99, 10), c(5, 2), c(0, 2), c(-90, 8), c(109, 3))) {
    counts <- lapply(sites, function(x) round(scale[1] + scale[2] * x))
    expect_true(any(unlist(counts) %in% missing_codes))
    expect_silent(plain_fit(counts))
  }
})
