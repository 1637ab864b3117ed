fit_plain <- function(sources, target, ...) {
  fit_untuned(sources, target = target, weights = 1:4, ...)
}

test_that("a wild cell or a repeated code is named", {
  set.seed(1)
  sim <- simulate_sites(10, 3, n_target = 30)
  for (value in c(30, -999, 1e9)) {
    expect_said(
      fit_plain(sim$sources, replace(sim$target, cbind(7, 3), value)),
      "outlier", "\"target\": the cell in column \"V3\", row 7 .*student"
    )
  }
  sim$sources[[2]][1:6, 4] <- 12 * sd(sim$sources[[2]][, 4])
  expect_said(
    fit_plain(sim$sources, sim$target), "outlier", "source2.*V4.*6 such"
  )
})

test_that("scrubbed rows are named, however many", {
  set.seed(2)
  sim <- simulate_sites(10, 3, n_target = 30)
  for (rows in list(11, 11:22)) {
    target <- sweep(sim$target, 2, 100 * 5:14, "+")
    target[rows, ] <- 0
    expect_said(fit_plain(sim$sources, target), "outlier", "target\": row 11 ")
  }
})

test_that("a faulty column is named, at the site that has it", {
  set.seed(3)
  sim <- simulate_sites(10, 3, n_target = 30)
  fit <- function(values, ...) {
    fit_plain(sim$sources, with_column(sim$target, 5, values), ...)
  }
  for (size in c(1e-12, 0.003)) {
    expect_said(fit(7 + size * rnorm(30)), "column", "target\" hardly.*\"V5\"")
  }
  expect_said(fit(1e3 * rnorm(30)), "column", "target\" varies far more.*V5")
  twin <- sim$target[, 8]
  for (copy in list(twin, 3 - 2 * twin, round(twin, 2))) {
    expect_said(fit(copy), "column", "\"V5\" and \"V8\" are copies")
  }
  expect_said(fit(twin, model = "signed"), "column", "copies")
})

test_that("a small target leans on the sources for a constant column", {
  set.seed(4)
  sim <- simulate_sites(10, 3, n_target = 60, rewire = 0)
  flat <- with_column(sim$target, 5, 1)
  for (model in c("laplacian", "signed")) {
    expect_said(
      fit <- mswdro(sim$sources, flat[1:6, ], model = model),
      "column", "constant in column \"V5\""
    )
    borrowed <- adjacency(mswdro(sim$sources, model = model))
    expect_gt(cor(adjacency(fit)[5, -5], borrowed[5, -5]), 0.9)
  }
  expect_said(mswdro(sim$sources, flat), "column", "constant.*V5.*na.pass")
  expect_input_error(mswdro(NULL, flat), "constant.*V5.*na.pass")
})

test_that("an index is noticed in any order", {
  set.seed(5)
  x <- simulate_sites(6, 1)$sources[[1]]
  fit <- function(...) fit_untuned(list(cbind(x, ...)), model = "signed")
  expect_said(fit(a = 1:200), "index", "\"a\"")
  expect_said(fit(a = 200:1 / 4), "index", "\"a\"")
  expect_said(fit(a = sample(200)), "index", "\"a\"")
  expect_said(fit(X = sample(900, 200)), "index", "\"X\"")
  expect_silent(fit(count = sample(900, 200)))
  expect_silent(fit_untuned(list(apply(x, 2, rank))))
})

test_that("clean sites draw no warning", {
  set.seed(6)
  for (sim in c(replicate(10, list(simulate_sites(10, 3))),
                replicate(10, list(simulate_signed(10, 3))))) {
    expect_silent(fit_plain(sim$sources, sim$target))
  }
  skip_if_not_installed("gss")
  for (site in sachs_sites()) expect_silent(fit_untuned(list(site)))
})
