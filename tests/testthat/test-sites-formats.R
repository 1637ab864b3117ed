test_that("SPSS's declared codes are missing", {
  skip_if_not_installed("haven")
  set.seed(1)
  x <- as.data.frame(simulate_sites(5, 1)$target)
  coded <- x
  coded$V2 <- haven::labelled_spss(replace(x$V2, 5, -9), na_values = -9)
  coded$V3 <- haven::labelled_spss(replace(x$V3, 6, 98), na_range = c(97, 99))
  x$V2[5] <- x$V3[6] <- NA
  expect_input_error(site_summary(coded), "missing value.*\"V2\", row 5")
  expect_identical(
    site_summary(coded, na.action = na.pass),
    site_summary(x, na.action = na.pass)
  )
})

test_that("64-bit integers are their values", {
  skip_if_not_installed("bit64")
  set.seed(2)
  x <- as.data.frame(round(1e10 * simulate_sites(5, 1)$target))
  long <- data.frame(lapply(x, bit64::as.integer64))
  expect_identical(site_summary(long), site_summary(x))
})

test_that("a matrix between nodes is not taken for rows", {
  set.seed(3)
  r <- cor(simulate_sites(6, 1)$target)
  forms <- list(
    `diag<-`(r, 0), `diag<-`(r, NA), atanh(r), r * lower.tri(r),
    as.data.frame(replace(r, upper.tri(r), NA))
  )
  for (x in forms) expect_input_error(mswdro(NULL, x), "correlation matrix")
})

test_that("a rounded covariance is accepted, and an indefinite one is not", {
  set.seed(4)
  x <- simulate_signed(12, 1, n_target = 6)$target
  for (rounded in list(signif(cov(x), 6), round(cor(x), 4))) {
    found <- site_summary(covariance = rounded, n = 6)$covariance
    expect_equal(found, rounded, tolerance = 1e-3)
    expect_gt(min(eigen(cov2cor(found))$values), -1e-12)
  }
  expect_input_error(
    site_summary(covariance = cor(x) - diag(0.01, 12), n = 6), "indefinite"
  )
})

test_that("arrays and sparse matrices are sites", {
  set.seed(5)
  sim <- simulate_sites(6, 3, n_source = 50)
  fit <- function(sources) laplacian(mswdro(sources, sim$target))
  usual <- fit(sim$sources)
  stack <- simplify2array(sim$sources)
  expect_identical(fit(stack), usual)
  for (axes in list(c(3, 1, 2), c(2, 1, 3), c(3, 2, 1))) {
    expect_message(found <- fit(aperm(stack, axes)), "was read with its rows")
    expect_identical(found, usual)
  }
  expect_input_error(fit(unname(stack[1:6, , ])), "ambiguous")
  skip_if_not_installed("Matrix")
  expect_equal(fit(lapply(sim$sources, Matrix::Matrix, sparse = TRUE)), usual)
})

test_that("a row without a site's label is omitted on request", {
  set.seed(6)
  rows <- do.call(rbind, simulate_sites(6, 2, n_source = 40)$sources)
  x <- data.frame(rows, place = replace(rep(c("a", "b"), each = 40), 7, NA))
  fit <- function(x, ...) laplacian(mswdro(x, "a", site = "place", ...))
  expect_input_error(fit(x), "row 7 is missing")
  for (action in c(na.omit, na.pass)) {
    expect_message(found <- fit(x, na.action = action), "omitted 1 row")
    expect_identical(found, fit(x[-7, ]))
  }
})
