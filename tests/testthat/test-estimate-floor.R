centre_rows <- function(sites) lapply(sites, function(x) x - rowMeans(x))

test_that("centred rows of a sparse graph get the signed model's edges", {
  set.seed(1)
  truth <- path_precision(rep(0.4, 13))
  draw <- function() centre_rows(gaussian_sites(truth, 3, 200))
  picked <- replicate(5, quick_fit(draw(), model = "auto")$model)
  expect_identical(unique(picked), "signed")
  sites <- draw()
  fit <- select_edges(mswdro(sites, "site3", model = "auto"), fdr = 0.1)
  expect_gt(signed_score(fit, truth), 0.85)
  expect_said(quick_fit(sites, model = NULL), "model", "level .* false edges")
})

test_that("a sparse Laplacian has no floor, though its rows are centred", {
  set.seed(2)
  for (size in list(c(8, 200), c(20, 60), c(20, 200), c(40, 1000))) {
    floors <- replicate(5, {
      sim <- simulate_sites(size[1], 3, size[2], noise = 0)
      has_floor(collect_sites(sim$sources)$sites)
    })
    expect_false(any(floors))
  }
})

test_that("the floor's share is that of the scores' law", {
  set.seed(3)
  z <- rnorm(20000, 0.4 + 4 * rbinom(20000, 1, 0.15))
  expect_equal(fit_floor(z)$share, 0.4, tolerance = 0.05)
})
