test_that("a constant column is a node that its site has not seen", {
  set.seed(1)
  sites <- path_sites()
  fit <- function(value, ...) {
    sites$north$V3 <- value
    sites$east$V1 <- value
    plain_fit(sites, "east", ...)
  }
  said <- capture_warnings(flat <- fit(0))
  expect_length(said, 1)
  expect_match(gsub("\\s+", " ", said), "north.*\"V3\".*\"V1\" at \"east\"")
  expect_equal(precision(flat), precision(fit(NA, na.action = na.pass)))
  expect_input_error(plain_fit(lapply(sites, transform, V2 = 1)), "No site.*V2")
})

test_that("a person or a window may have a constant column", {
  set.seed(2)
  long <- stack_sites(path_sites())
  long$V4[121:240] <- 2
  expect_said(
    joint <- briefly(mswdro_joint, long, subject = "site"),
    "column", "south.*V4"
  )
  expect_gt(adjacency(joint[["south"]])["V3", "V4"], 0.2)
  series <- long[1:240, -1]
  expect_said(briefly(mswdro_windows, series, 120), "column", "window2")
})

test_that("an empty source is left out, with its weight", {
  set.seed(3)
  sites <- path_sites(c(a = 50, b = 50, c = 50, d = 30))
  fit <- function(sites, ...) {
    mswdro(sites, "d", rho = 0.05, model = "signed", na.action = na.pass, ...)
  }
  for (value in c(NA, 3)) {
    sites$b[] <- value
    for (weights in list(1:3, 1:4)) {
      expect_said(left <- fit(sites, weights = weights), "omitted", "out \"b\"")
      expected <- fit(sites[-2], weights = weights[-2])
      expect_equal(weights(left), weights(expected))
      expect_equal(precision(update(left)), precision(expected))
    }
  }
  expect_input_error(plain_fit(sites, "b"), "\"b\".*fewer than 2 columns")
  expect_input_error(mswdro_joint(sites[1:2]), "\"b\".*fewer than 2 columns")
})

test_that("an empty subject or window is left out", {
  set.seed(4)
  long <- stack_sites(path_sites(c(a = 40, b = 40, c = 40, d = 40)))
  long[41:80, -1] <- NA
  long$clinic <- rep(c("x", "y"), each = 80)
  for (action in list(na.omit, na.pass)) {
    expect_said(
      joint <- briefly(
        mswdro_joint, long, "clinic",
        subject = "site", na.action = action
      ), "omitted", "out \"b\""
    )
    expect_identical(joint$sites$name, c("a", "c", "d"))
    expect_identical(joint$sites$site, c("x", "y", "y"))
    expect_said(
      joint <- briefly(mswdro_windows, long[2:6], 40, na.action = action),
      "omitted", "window2"
    )
    expect_identical(joint$windows$window, names(joint))
    expect_identical(joint$windows$first, c(1, 81, 121))
    expect_identical(joint$changes$row, c(40, 120))
  }
})

test_that("nodes that nearly have one name are pointed out", {
  set.seed(5)
  sites <- path_sites()
  for (slip in c("v3", "V3 ", "V.3")) {
    names(sites$east)[3] <- slip
    expect_input_error(plain_fit(sites), "differ only in case.*\"V3\"")
    expect_said(plain_fit(sites, na.action = na.pass), "label", "\"V3\"")
  }
  both <- lapply(path_sites(), stats::setNames, c("a", "A", "b", "c", "d"))
  both$east$A <- NULL
  expect_silent(plain_fit(both, na.action = na.pass))
})

test_that("sites that share no node are refused", {
  set.seed(6)
  sites <- path_sites()
  names(sites$east) <- paste0("sample", 1:5)
  nodes <- c(names(sites$north), names(sites$east))
  filled <- lapply(sites, function(x) align_columns(as.matrix(x), nodes))
  cure <- "east.*share none.*transpose"
  expect_input_error(plain_fit(sites), cure)
  expect_input_error(plain_fit(sites, na.action = na.pass), cure)
  expect_input_error(plain_fit(filled, na.action = na.pass), cure)
  expect_input_error(mswdro_joint(filled, na.action = na.pass), cure)
})

test_that("an infinite cell is named in a square site too", {
  set.seed(7)
  sites <- path_sites()
  square <- as.matrix(sites$east[1:5, ])
  square[2, 4] <- -Inf
  expect_input_error(plain_fit(sites, square), "infinite.*\"V4\", row 2")
  expect_input_error(plain_fit(sites, atanh(cor(sites$east))), "covariance or")
})
