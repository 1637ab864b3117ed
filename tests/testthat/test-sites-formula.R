fit_fixed <- function(...) {
  fit <- mswdro(..., epsilon = 0, rho = 0.05, model = "signed")
  fit[names(fit) != "details"]
}

flowers <- stats::setNames(iris, c("a", "b", "c d", "e", "kind"))

test_that("a formula gives the fit of the columns that it picks", {
  same <- function(formula, columns) {
    expect_identical(
      fit_fixed(formula, data = flowers, target = "setosa"),
      fit_fixed(flowers[c(columns, "kind")], "setosa", "kind")
    )
  }
  same(~ . | kind, c("a", "b", "c d", "e"))
  same(~ e + `c d` + a + e | kind, c("e", "c d", "a"))
  same(~ . - b | kind, c("a", "c d", "e"))
  same(~ . - (a + b) - kind | kind, c("c d", "e"))
})

test_that("a formula transforms columns, also of a separate target", {
  logs <- data.frame(log(flowers$a), flowers$b, flowers$kind)
  names(logs) <- c("log(a)", "b", "kind")
  expect_equal(
    fit_fixed(~ log(a) + b | kind, flowers[1:50, ], data = flowers[-(1:50), ]),
    fit_fixed(logs[-(1:50), ], logs[1:50, ], "kind")
  )
})

test_that("a dot leaves out the labels, and gaps reach na.action", {
  flowers$plant <- rep(1:30, each = 5)
  flowers$a[2] <- NA
  fit <- function(...) fit_fixed(..., subject = "plant", na.action = na.pass)
  expect_identical(fit(~ . | kind, data = flowers), fit(flowers, site = "kind"))
  expect_input_error(fit_fixed(~ a + b, data = flowers), "missing value")
})

test_that("a formula picks from a list of rows, subjects and summaries", {
  forms <- function(sites) {
    sites$b <- site_subjects(sites$b, rep(1:4, 50))
    sites$c <- site_summary(sites$c)
    sites
  }
  sites <- stock_sites()
  expect_equal(
    fit_fixed(~ . - SMI, data = forms(sites))$precision,
    fit_fixed(forms(lapply(sites, function(x) x[, -2])))$precision
  )
  expect_input_error(fit_fixed(~ . + exp(SMI), data = forms(sites)), "summary")
})

test_that("a formula may name thousands of nodes", {
  nodes <- paste0("x", 1:3000)
  wide <- matrix(0, 2, 3000, dimnames = list(NULL, nodes))
  picked <- formula_inputs(reformulate(rev(nodes)), NULL, NULL, NULL, wide)
  expect_named(picked$sources, rev(nodes))
})

test_that("a faulty formula is explained", {
  fails <- function(formula, pattern, ...) {
    expect_input_error(mswdro(formula, data = flowers, ...), pattern)
  }
  fails(a ~ b + e, "no response")
  fails(~ a + z, "\"z\", which is not in the data")
  fails(~ . - z | kind, "\"z\"")
  fails(~ . | place, "\"place\"")
  fails(~ a * b, "`a \\* b` is not a node")
  fails(~ a + b - 1, "`1` is not a node")
  fails(~ a | kind, "picks 1 node")
  fails(~ a + kind | kind, "labels the rows")
  fails(~ . | kind + a, "one column of site labels")
  fails(~ . | kind, "not both", site = "kind")
  fails(~ a + mean(b), "one value for each row")
  fails(flowers, "needs a formula")
  expect_input_error(mswdro(~ a + b, flowers), "data =")
  expect_input_error(mswdro(~ a + b, data = 1:3), "must be a data frame")
})
